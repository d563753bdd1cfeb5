namespace AstroBeats.Plugins;

[Stage("Measures each event's amplitude, time course, shape and kind, groups events into sites, and measures the dendrite's length.")]
[Needs<Events>]
[Uses<Residual>]
[Uses<DendriteMask>]
[Uses<NamedRegions>]
[Makes<Events>]
[Makes<Sites>]
[Makes<CentreLines>]
public sealed class Measurement : IStage
{
    private static readonly string[] Columns =
    [
        "time_s", "site", "amplitude_dff", "f0", "snr", "onset_s", "duration_s", "rise_s", "decay_s",
        "area_um2", "major_axis_um", "minor_axis_um", "spread_um", "spread_speed_um_per_s",
    ];

    [Parameter("What the camera reads in the dark. It is subtracted from F0; left at 0, it makes ΔF/F0 too low.", Unit = "counts")]
    public double CameraOffset { get; set; }

    [Parameter("Each trace starts this long before the peak. F0 is the mean of its resting frames.", Min = 0, Max = 10_000)]
    public Duration Before { get; set; } = Duration.Seconds(1.4);

    [Parameter("Each trace ends this long after the peak.", Min = 0, Max = 10_000)]
    public Duration After { get; set; } = Duration.Seconds(2);

    [Parameter("An event no longer than this is synaptic, unless it is a blur.", Min = 0)]
    public Distance SynapticLength { get; set; } = Distance.Microns(2.5);

    [Parameter("An event at least this wide that does not follow the neuron's own shape is out of focus.", Min = 0)]
    public Distance BlurWidth { get; set; } = Distance.Microns(1.8);

    [Parameter("Events whose centres lie within this distance share a site.", Min = 0)]
    public Distance SiteRadius { get; set; } = Distance.Microns(0.8);

    [Parameter("Side branches of the mask shorter than this are spines, and do not count as dendrite length.", Min = 0)]
    public Distance SpineLength { get; set; } = Distance.Microns(2.5);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Events events = context.Get<Events>();
        Calibration scale = context.Calibration;
        var classifier = new Classifier(scale.Pixels(SynapticLength), scale.Pixels(BlurWidth));
        int before = scale.WholeFrames(Before, least: 4), after = scale.WholeFrames(After, least: 4);
        Measured[] measured = context.Map(events, transient =>
        {
            var view = new EventView(transient, movie, context.Find<Residual>(), before, after);
            Transient result = Shape.Measure(Kinetics.Measure(transient, view, view.RestingLevel - CameraOffset, scale), view, scale);
            return new Measured(result with { Kind = classifier.KindOf(view) }, view.Centre.Y, view.Centre.X);
        });

        if (measured.Count(item => !(item.Event["f0"] > 0)) is > 0 and int count)
        {
            context.Warn(
                $"F0 is not above 0 for {count} event(s), so their ΔF/F0 is left empty. " +
                "Check Measurement.CameraOffset, or set RestoreBrightness.Input=DeltaFOverF if the movie is already ΔF/F0.");
        }

        var (placed, sites) = SiteFinder.Group(measured, SiteRadius, scale);
        context.Set(new Events(placed) { DeclaredColumns = [.. events.Columns.Union(Columns)], AreTraced = true });
        context.Set(sites);
        DendriteMask? dendrites = context.Find<NamedRegions>()?.Dendrites ?? context.Find<DendriteMask>();
        context.Set(dendrites is null ? new CentreLines([]) : Skeleton.Of(dendrites, SpineLength, scale));
    }
}
