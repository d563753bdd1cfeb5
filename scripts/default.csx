// The default recipe: Astro-BEATS with better stages. Scales are in µm and seconds, and thresholds in units of the movie's
// own noise, so it needs no tuning. `astrobeats plugins` lists each stage's parameters; docs/method.md explains them.

// Repair and steady the movie, and leave out what cannot be repaired.
Pipeline.Add(new RestoreBrightness());
Pipeline.Add(new BlankRemoval());
Pipeline.Add(new SpikeRemoval());
Pipeline.Add(new CameraNoise());
Pipeline.Add(new RigidMotion());
Pipeline.Add(new LineRepair());
Pipeline.Add(new LocalMotion());

// Find the neuron, and the moments when a whole cell flashes.
Pipeline.Add(new Rht { SmoothingDiameter = Microns(6.6), WindowRadius = Microns(1), ProjectionFrames = 64 });
Pipeline.Add(new ActionPotentialFinder());

// Difference imaging.
Pipeline.Add(new SmoothBaseline());
Pipeline.Add(new MatchedFilter());

// Find sources. The threshold is generous: FalseDiscovery makes the final cut.
Pipeline.Add(new Dbscan
{
    Threshold = 4,
    MinWeight = 12,
    SpaceRadius = Microns(0.5),
    TimeRadius = Seconds(0.1),
    ActionPotentialCoverage = 1,
    FindDecoys = true,
});
Pipeline.Add(new Deblend());
Pipeline.Add(new MovedLight());
Pipeline.Add(new FalseDiscovery());
Pipeline.Add(new Regroup());

// Outline and measure.
Pipeline.Add(new FootprintSegmentation());
Pipeline.Add(new Measurement());
