namespace AstroBeats.Experiments;

/// <summary>A pipeline in one sentence, for a methods paragraph.</summary>
internal static class StageList
{
    public static string Describe(RunRecord record) =>
        Describe(record.Stages.Select(stage => (stage.Name, stage.Parameters.AsEnumerable())));

    public static string Describe(IEnumerable<(string Name, IEnumerable<KeyValuePair<string, string>> Parameters)> stages) =>
        string.Join("; ", stages.Select(stage => $"{stage.Name} ({Describe(stage.Parameters)})")) + ".";

    private static string Describe(IEnumerable<KeyValuePair<string, string>> parameters) =>
        string.Join(", ", parameters.Where(value => value.Value.Length > 0).Select(value => $"{value.Key} {value.Value}"));
}
