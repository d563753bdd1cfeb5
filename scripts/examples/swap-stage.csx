// A recipe: the default pipeline, with the paper's outlines in place of its own.
//   astrobeats run MOVIE -r examples/swap-stage.csx
#load "default"

Pipeline.Replace<FootprintSegmentation>(new ApertureSegmentation { Threshold = 3 });
