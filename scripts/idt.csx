// The intensity-based detection threshold that the paper compares with.
// docs/baselines.md says where it departs from the original.
// Give regions of your own with --set Idt.Dendrites=FILE --set Idt.Background=FILE, and check its events in the console.

// The original has no test for action potentials. These two stages find them, so that they are not counted as events.
Pipeline.Add(new Rht { SmoothingDiameter = Microns(6.6), WindowRadius = Microns(1), ProjectionFrames = 64 });
Pipeline.Add(new ActionPotentialFinder());

Pipeline.Add(new Idt
{
    DetectionThreshold = 4,
    SegmentationThreshold = 2,
    Window = Seconds(1.5),
});

Pipeline.Add(new Measurement());
