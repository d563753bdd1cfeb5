// For events that last seconds: somatic and astrocyte transients, slow indicators, evoked release.
// It is the default recipe with longer times and wider filters.
#load "default.csx"

Pipeline.Get<ActionPotentialFinder>().RiseTime = Seconds(1);
Pipeline.Get<ActionPotentialFinder>().MaxDuration = Seconds(20);

Pipeline.Get<SmoothBaseline>().Scale = Microns(8);
Pipeline.Get<SmoothBaseline>().TimeScale = Seconds(4);

var filter = Pipeline.Get<MatchedFilter>();
filter.NarrowWidth = Microns(0.45);
filter.WideWidth = Microns(1.3);
filter.Rise = Seconds(0.3);
filter.Decay = Seconds(0.5);
filter.BaselineWindow = Seconds(20);

Pipeline.Get<Deblend>().Simultaneous = Seconds(0.8);
Pipeline.Get<FalseDiscovery>().Shadow = Seconds(15);

Pipeline.Get<FootprintSegmentation>().MaxRadius = Microns(25);
Pipeline.Get<FootprintSegmentation>().Reach = Seconds(6);
Pipeline.Get<FootprintSegmentation>().MaxRise = Seconds(3);

Pipeline.Get<Measurement>().Before = Seconds(6);
Pipeline.Get<Measurement>().After = Seconds(10);
