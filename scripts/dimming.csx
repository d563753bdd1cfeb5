// For an indicator that gets darker when it is active. It is the default recipe on the movie mirrored about its resting level,
// so each event's ΔF/F0 is the depth of its dip, as a positive number.
#load "default.csx"

Pipeline.InsertAfter<LocalMotion>(new DimmingIndicator());
