// AQuA (Wang et al. 2019), with the values that the paper found best. docs/baselines.md says where it departs from the original.

Pipeline.Add(new Aqua
{
    Smoothing = Pixels(0.5),
    Threshold = 2,
    MinSize = 10,
    SuperVoxelZ = 4,
    MaxDelay = Frames(2),
    EventZ = 2,
});
