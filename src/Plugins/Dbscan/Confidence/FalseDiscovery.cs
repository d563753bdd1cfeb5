namespace AstroBeats.Plugins;

[Stage("Gives each detection a confidence and the movie a false discovery rate, from decoys found in the negated signal map.")]
[Needs<Detections>]
[Makes<Detections>]
public sealed class FalseDiscovery : IStage
{
    [Parameter("Detections that peak below this are dropped. Lower it to find fainter events.", Unit = "σ", Min = 0)]
    public float MinStrength { get; set; } = 6.5f;

    [Parameter("Detections less likely than this to be real are dropped.", Min = 0, Max = 1)]
    public double MinConfidence { get; set; } = 0.5;

    [Parameter("A bright event lifts the baseline this long before and after it. Decoys there are ignored.", Min = 0)]
    public Duration Shadow { get; set; } = Duration.Seconds(3);

    public void Run(StageContext context)
    {
        Detections detections = context.Get<Detections>();
        if (detections.Decoys is null)
        {
            context.Warn("The detector made no decoys, so every detection is kept and no false discovery rate is estimated.");
            context.Set(detections);
            return;
        }

        int shadow = context.Calibration.WholeFrames(Shadow, least: 0);
        float[] decoys = Unshadowed(detections, shadow);
        var curve = new ConfidenceCurve([.. detections.Select(detection => detection.Strength)], decoys);
        var kept = new List<Detection>();
        foreach (Detection detection in detections)
        {
            double confidence = curve.At(detection.Strength);
            if (detection.Strength >= MinStrength && confidence >= MinConfidence)
            {
                kept.Add(detection with { Confidence = confidence });
            }
            else
            {
                context.Reject(detection.Strength < MinStrength ? "weaker than MinStrength" : "as likely to be noise", detection.Extent);
            }
        }

        float weakest = Math.Max(MinStrength, curve.FirstReaching(MinConfidence));
        double expectedFalse = decoys.Count(decoy => decoy >= weakest);
        context.Summarize("false_discovery_rate", kept.Count == 0 ? 0 : Math.Min(1, expectedFalse / kept.Count));
        context.Set(detections.With(kept));
    }

    // A shadow is at most a fraction of the event that casts it.
    private static float[] Unshadowed(Detections detections, int shadow)
    {
        const float Ratio = 3;
        float faintest = detections.Decoys!.Select(decoy => decoy.Strength).DefaultIfEmpty().Min();
        var bright = detections.Where(detection => detection.Strength > Ratio * faintest)
            .Select(detection => new Caster(detection.Strength, detection.Extent.Grow(shadow, 0))).ToList();
        return [.. detections.Decoys!
            .Where(decoy => !bright.Exists(caster => caster.Reach.Contains(decoy.Peak) && caster.Strength > Ratio * decoy.Strength))
            .Select(decoy => decoy.Strength)];
    }

    private sealed record Caster(float Strength, Box Reach);
}
