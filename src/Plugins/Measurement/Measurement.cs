using System.Collections.Concurrent;

namespace AstroBeats.Plugins;

[Stage("Measures each event's amplitude, time course, shape and kind, groups events into sites, "
    + "and measures the dendrite's length.")]
[Needs<Events>]
[Uses<Residual>]
[Uses<DendriteMask>]
[Uses<NamedRegions>]
[Uses<Artefacts>]
[Uses<ActionPotentials>]
[Uses<CameraModel>]
[Uses<RecordedMovie>]
[Uses<Drift>]
[Makes<CameraModel>]
[Makes<Events>]
[Makes<Sites>]
[Makes<CentreLines>]
public sealed class Measurement : IStage
{
    // However slow the recording, a trace has this many frames on each side of its peak.
    private const int FewestFrames = 8;

    private static readonly string[] Columns =
    [
        "time_s", "site", "amplitude_dff", "f0", "snr", "onset_s", "duration_s", "rise_s", "decay_s",
        "area_um2", "major_axis_um", "minor_axis_um", "spread_um", "spread_speed_um_per_s", EventColumns.Saturated,
    ];

    [Parameter(
        "What the camera reads in the dark, which F0 is counted from. Setting it turns the estimate off.", Unit = "counts")]
    public double CameraOffset
    {
        get;
        set
        {
            field = value;
            EstimateOffset = false;
        }
    }

    [Parameter("Take the offset from the movie's own noise, and not from CameraOffset.")]
    public bool EstimateOffset { get; set; } = true;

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
        int before = scale.WholeFrames(Before, least: FewestFrames);
        int after = scale.WholeFrames(After, least: FewestFrames);
        CameraModel camera = Camera(context);
        Saturation saturation =
            context.Find<RecordedMovie>() is { } recorded ? new(recorded.Movie, context.Find<Drift>()) : new(movie, null);
        var blind = new BlindSpots(movie, context.Find<Artefacts>(), context.Find<ActionPotentials>());
        var ceilings = new ConcurrentBag<float>();
        Measured[] measured = context.Map(events, transient =>
        {
            var view = new EventView(transient, movie, context.Find<Residual>(), blind, before, after);
            Transient result = Kinetics.Measure(transient, view, view.RestingLevel - camera.Offset, scale);
            float? ceiling = saturation.LevelOf(transient.Peak, view);
            if (ceiling is not null)
            {
                ceilings.Add(ceiling.Value);
            }

            result = Shape.Measure(result, view, scale).With(EventColumns.Saturated, ceiling is null ? 0 : 1);
            return new Measured(result with { Kind = classifier.KindOf(view) }, view.Centre.Y, view.Centre.X);
        });

        Warn(context, camera, [.. measured.Select(item => item.Event)], ceilings.Count);
        camera = camera with { Saturation = ceilings.IsEmpty ? camera.Saturation : ceilings.Max() };

        // The run records the offset in the units of the user's own movie, where no light is a ΔF/F0 of −1.
        context.Set(camera.IsRelative ? camera with { Offset = -1 } : camera);
        var (placed, sites) = SiteFinder.Group(measured, SiteRadius, scale);
        context.Set(new Events(placed) { DeclaredColumns = [.. events.Columns.Union(Columns)], AreTraced = true });
        context.Set(sites);
        DendriteMask? dendrites = context.Find<NamedRegions>()?.Dendrites ?? context.Find<DendriteMask>();
        context.Set(dendrites is null ? new CentreLines([]) : Skeleton.Of(dendrites, SpineLength, scale));
    }

    private CameraModel Camera(StageContext context)
    {
        // A recipe without CameraNoise gets the same estimate here.
        CameraModel measured =
            context.Find<RecordedMovie>() is null ? new CameraNoise().Estimate(context) : context.Get<CameraModel>();
        return measured.IsRelative ? measured with { Offset = 0 }
            : EstimateOffset ? measured
            : measured with { Offset = CameraOffset, Source = OffsetSource.Given };
    }

    private static void Warn(StageContext context, CameraModel camera, Transient[] events, int saturated)
    {
        if (camera.Source == OffsetSource.Assumed && events.Length > 0)
        {
            context.Warn(
                "The movie does not show the camera's offset, so 0 is assumed and ΔF/F0 may be too low. " +
                "Set Measurement.CameraOffset to what the camera reads in the dark.");
        }

        if (events.Count(transient => !(transient["f0"] > 0)) is > 0 and int count)
        {
            context.Warn(
                $"F0 is not above 0 for {count} event(s), so their ΔF/F0 is left empty. " +
                "Check Measurement.CameraOffset, or set RestoreBrightness.Input=DeltaFOverF if the movie is already ΔF/F0.");
        }

        if (saturated > 0)
        {
            context.Warn(
                $"{saturated} event(s) saturate the camera, so their ΔF/F0 is too low. The column `saturated` marks them.");
        }
    }
}
