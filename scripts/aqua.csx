// AQuA (Wang et al. 2019), with the values that the paper found best. docs/baselines.md says where it departs from the original.

// The original has no test for action potentials. These two stages find them, so that they are not counted as events.
Pipeline.Add(new Rht { SmoothingDiameter = Microns(6.6), WindowRadius = Microns(1), ProjectionFrames = 64 });
Pipeline.Add(new ActionPotentialFinder());

Pipeline.Add(new Aqua
{
    Smoothing = Pixels(0.5),
    Threshold = 2,
    MinSize = 10,
    SuperVoxelZ = 4,
    MaxDelay = Frames(2),
    EventZ = 2,
});

Pipeline.Add(new Measurement());
