// Astro-BEATS as published (Fan et al.), with the published values. docs/method.md gives our reading of each step.

Pipeline.Add(new Rht
{
    BrightFrameLimit = 5,
    SmoothingDiameter = Pixels(41),
    WindowRadius = Pixels(6),
});

Pipeline.Add(new DifferenceImaging
{
    GainRadius = Frames(1),
    BlendWidth = Pixels(10),
    Smoothing = Pixels(1),
    NoiseWidth = Pixels(5),
    NoiseWindow = Frames(30),
});

Pipeline.Add(new Dbscan
{
    Threshold = 7,
    MinWeight = 500,
    SpaceRadius = Pixels(7),
    TimeRadius = Frames(2),
    ActionPotentialCoverage = 0.5,
});

Pipeline.Add(new ApertureSegmentation { Reach = Frames(10), Threshold = 2 });

Pipeline.Add(new ApertureProperties { Width = Pixels(32), Length = Frames(20), VolumeThreshold = 6 });
