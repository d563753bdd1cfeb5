// For events that last seconds: somatic and astrocyte transients, slow indicators, evoked release.
// It is the default recipe with longer times and wider filters.
#load "default.csx"

Pipeline.Get<ActionPotentialFinder>().RiseTime = Seconds(1);
Pipeline.Get<ActionPotentialFinder>().MaxDuration = Seconds(20);

Pipeline.Get<SmoothBaseline>().Scale = Microns(8);
Pipeline.Get<SmoothBaseline>().TimeScale = Seconds(8);

var filter = Pipeline.Get<MatchedFilter>();
filter.NarrowWidth = Microns(0.45);
filter.WideWidth = Microns(1.3);
filter.Rise = Seconds(0.3);
filter.Decay = Seconds(0.5);
filter.BaselineWindow = Seconds(70);

// Noise makes many small peaks on a plateau, so a second event needs a deep dip before it.
var deblend = Pipeline.Get<Deblend>();
deblend.Simultaneous = Seconds(25);
deblend.SimultaneousContrast = 0.5f;
deblend.MinProminence = 5;
Pipeline.Get<Regroup>().MinProminence = 0.3f;
Pipeline.Get<Regroup>().Reach = Seconds(4);

Pipeline.Get<MovedLight>().Reach = Seconds(25);
Pipeline.Get<FalseDiscovery>().MinStrength = 8;
Pipeline.Get<FalseDiscovery>().Shadow = Seconds(35);

Pipeline.Get<FootprintSegmentation>().MaxRadius = Microns(25);
Pipeline.Get<FootprintSegmentation>().Reach = Seconds(30);
Pipeline.Get<FootprintSegmentation>().MaxRise = Seconds(3);

Pipeline.Get<Measurement>().Before = Seconds(30);
Pipeline.Get<Measurement>().After = Seconds(30);
