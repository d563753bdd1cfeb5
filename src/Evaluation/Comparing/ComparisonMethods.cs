using AstroBeats.Engine;
using static System.FormattableString;

namespace AstroBeats.Evaluation;

/// <summary>The paragraphs of a report that say how its figures were obtained.</summary>
internal static class ComparisonMethods
{
    public static IEnumerable<string> OfRecipes(
        IEnumerable<(string Name, Pipeline Pipeline)> recipes, StudyContext study, SimulationSettings? simulated)
    {
        if (simulated is { } s)
        {
            yield return string.Join(
                ' ',
                Invariant(
                    $"The movies are simulated, with seeds from {s.Seed}: {s.Frames} frames of {s.Width}×{s.Height} pixels"),
                Invariant($"of {s.PixelSize} µm at {s.FrameRate} Hz, {s.Noise.ToString().ToLowerInvariant()} noise,"),
                Invariant(
                    $"{s.EventCount} events with an SNR of {s.MinSnr} to {s.MaxSnr}, {s.ActionPotentials} action potential(s),"),
                Invariant($"bleaching {s.Bleaching}, swells {s.Swells}, {s.Drift} pixels of drift, {s.HotPixels} hot pixels"),
                Invariant($"and {s.CosmicRays} cosmic rays. No figure here is a result on real data."));
        }

        yield return string.Join(
            ' ',
            $"AstroBeats {Installation.Version} matched detections with true events one to one, by the Hungarian method,",
            Invariant($"within {study.Tolerance.Pixels} pixels and {study.Tolerance.Frames} frames."),
            "A movie's Dice score is the median over its matched events, on the true peak frame.",
            $"Times are wall-clock on {study.Threads} thread(s), without writing files.");
        foreach (var (name, pipeline) in recipes)
        {
            yield return $"{name}: " + StageList.Describe(pipeline.Select(stage => (
                StageDescriptor.Of(stage).Name,
                StageDescriptor.Of(stage)
                    .Parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.GetText(stage))))));
        }
    }
}
