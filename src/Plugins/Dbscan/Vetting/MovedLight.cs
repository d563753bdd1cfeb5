namespace AstroBeats.Plugins;

/// <remarks>
/// A transient makes light, and light that moves is only taken from somewhere else. That one test serves for travelling puncta,
/// debris and filopodia, and for what the corrections leave of sway and defocus.
/// </remarks>
[Stage("Drops detections whose light came from beside them and went on elsewhere: puncta, debris and filopodia.")]
[Uses<Detections>]
[Uses<Residual>]
[Uses<ActionPotentials>]
[Uses<Artefacts>]
[Makes<Detections>]
[Makes<Artefacts>]
public sealed class MovedLight : IStage
{
    private const int FewestFrames = 8;
    private const int SmallestRadius = 10;

    // A detection is kept when it is at least as likely as not to be light that was made in place.
    private const double Even = 0.5;

    // The user is warned when this many of the tested detections are dropped, and this share of them.
    private const int ManyDropped = 10;
    private const double LargeShareDropped = 0.1;

    [Parameter("A detection is dropped when its surroundings lost more than this share of the light that it gained.", Min = 0)]
    public double MaxShare { get; set; } = 0.55;

    [Parameter("Fainter detections are not tested, as the loss beside them could not be seen.", Unit = "σ", Min = 0)]
    public float MinStrength { get; set; } = 5.5f;

    [Parameter("The light is looked for this far from the detection.", Min = 0, Max = 1000)]
    public Distance Radius { get; set; } = Distance.Microns(5);

    [Parameter("Its arrival and its end are looked for this long before and after its peak.", Min = 0, Max = 10_000)]
    public Duration Reach { get; set; } = Duration.Seconds(2);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Calibration scale = context.Calibration;
        Detections detections = context.Find<Detections>() ?? new([]);
        Artefacts earlier = context.Find<Artefacts>() ?? new([]);
        int binning = Math.Min(scale.WholePixels(SummarisedMovie.Cell), Math.Min(movie.Height, movie.Width));
        var balance = new LightBalance(
            context,
            new BinnedMovie((FrameSource?)context.Find<Residual>() ?? movie, binning),
            new BlindSpots(movie, earlier, context.Find<ActionPotentials>()),
            Math.Max(SmallestRadius, scale.WholePixels(Radius) / binning),
            scale.WholeFrames(Reach, FewestFrames));

        (Detection Peak, Balance Balance)[] Weigh(IReadOnlyList<Detection> peaks, int sign) =>
            context.Map(peaks, peak => (peak, peak.Strength >= MinStrength ? balance.Of(peak, sign) : Balance.Unknown));
        var bright = Weigh(detections, 1);
        var dark = Weigh(detections.Decoys ?? [], -1);
        var judge =
            new Judge([.. bright.Concat(dark).Where(pair => pair.Peak.Strength >= MinStrength)], MaxShare, earlier, scale);

        var kept = new List<Detection>();
        var moved = new List<Artefact>();
        foreach (var (detection, sides) in bright)
        {
            if (detection.Strength < MinStrength)
            {
                kept.Add(detection);
            }
            else if (judge.Confidence(detection, sides) is >= Even and double confidence)
            {
                kept.Add(detection with { Confidence = confidence });
            }
            else
            {
                context.Reject(
                    sides.MovedShare > MaxShare ? "light that moved" : "unclear, among moving objects", detection.Extent);
                moved.Add(new Artefact("moving object", detection.Extent, Treatment.Corrected));
            }
        }

        int tested = detections.Count(detection => detection.Strength >= MinStrength);
        if (moved.Count >= Math.Max(ManyDropped, LargeShareDropped * tested))
        {
            context.Warn(
                $"{moved.Count} of {tested} clear peaks were dropped as moving objects. Real events beside them may be lost " +
                "too, so rates may be too low. Review the places in artefacts.csv.");
        }

        // Decoys stand for the false detections that are left, so they pass the same test.
        bool Stays(Detection decoy, Balance sides) => decoy.Strength < MinStrength || judge.Confidence(decoy, sides) >= Even;
        Detection[] decoys = [.. dark.Where(pair => Stays(pair.Peak, pair.Balance)).Select(pair => pair.Peak)];
        context.Set(
            new Detections(kept) { Threshold = detections.Threshold, Decoys = detections.Decoys is null ? null : decoys });
        context.Set(new Artefacts([.. earlier, .. moved]));
    }
}
