using AstroBeats.Engine;
using AstroBeats.Formats;
using static System.FormattableString;

namespace AstroBeats.Evaluation;

/// <summary>The paragraphs of a report that say how its figures were obtained.</summary>
internal static class ComparisonMethods
{
    public static IEnumerable<string> OfRecipes(IEnumerable<(string Name, Pipeline Pipeline)> recipes, StudyContext study, SimulationSettings? simulated)
    {
        if (simulated is { } s)
        {
            yield return Invariant($"The movies are simulated, with seeds from {s.Seed}: {s.Frames} frames of {s.Width}×{s.Height} pixels of ") +
                Invariant($"{s.PixelSize} µm at {s.FrameRate} Hz, {s.Noise.ToString().ToLowerInvariant()} noise, {s.EventCount} events with an SNR of ") +
                Invariant($"{s.MinSnr} to {s.MaxSnr}, {s.ActionPotentials} action potential(s), bleaching {s.Bleaching}, swells {s.Swells}, ") +
                Invariant($"{s.Drift} pixels of drift, {s.HotPixels} hot pixels and {s.CosmicRays} cosmic rays. No figure here is a result on real data.");
        }

        yield return Invariant($"AstroBeats {Installation.Version} matched detections with true events one to one, by the Hungarian method, ") +
            Invariant($"within {study.Tolerance.Pixels} pixels and {study.Tolerance.Frames} frames. A movie's Dice score is the median over its ") +
            Invariant($"matched events, on the true peak frame. Times are wall-clock on {study.Threads} thread(s), without writing files.");
        foreach (var (name, pipeline) in recipes)
        {
            yield return $"{name}: " + Describe(pipeline.Select(stage => (
                StageDescriptor.Of(stage).Name,
                StageDescriptor.Of(stage).Parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.GetText(stage))))));
        }
    }

    public static string Describe(RunRecord record) => Describe(record.Stages.Select(stage => (stage.Name, stage.Parameters.AsEnumerable())));

    private static string Describe(IEnumerable<(string Name, IEnumerable<KeyValuePair<string, string>> Parameters)> stages) =>
        string.Join("; ", stages.Select(stage =>
            $"{stage.Name} ({string.Join(", ", stage.Parameters.Where(value => value.Value.Length > 0).Select(value => $"{value.Key} {value.Value}"))})")) + ".";
}
