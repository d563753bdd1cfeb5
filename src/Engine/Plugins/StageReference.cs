using System.Text;

namespace AstroBeats.Engine;

/// <summary>Describes stages from their declarations alone, as plain text or as the parameter reference in Markdown.</summary>
internal static class StageReference
{
    private const string Introduction = """
        # Stages and parameters

        This page is generated from the stages' declarations. Write it again with
        `dotnet run --project src/Host.Cli -- plugins --markdown > docs/parameters.md`.

        Change a parameter with `--set Stage.Parameter=VALUE`, or in a [recipe](recipes.md). The defaults below are the
        stage's own; a recipe may set others, and `run.json` records the values that a run used. A length is given in pixels
        or micrometres (`7px`, `1.1um`) and a time in frames or seconds (`2frames`, `0.2s`, `200ms`). Their range applies to
        the number, in either unit.
        """;

    public static string Markdown(IReadOnlyList<StageDescriptor> stages)
    {
        var lines = new List<string> { Introduction, "", "| Stage | Plugin | What it does |", "|---|---|---|" };
        lines.AddRange(
            stages.Select(stage =>
                $"| [{stage.Name}](#{stage.Name.ToLowerInvariant()}) | " +
                $"{Escape(stage.Plugin?.Name)} | {Escape(stage.Description)} |"));
        foreach (StageDescriptor stage in stages)
        {
            lines.AddRange(["", $"## {stage.Name}", "", $"{Escape(stage.Description)} {Products(stage)}".Trim()]);
            if (stage.Parameters.Count > 0)
            {
                lines.AddRange(["", "| Parameter | Default | Range | What it does |", "|---|---|---|---|"]);
                IStage defaults = stage.Create();
                lines.AddRange(stage.Parameters.Select(parameter =>
                    $"| `{parameter.Name}` | {Escape(Value(parameter, defaults))} | {Escape(parameter.Range)} " +
                    $"| {Escape(parameter.Declaration.Description)} |"));
            }
        }

        return string.Join('\n', lines).ReplaceLineEndings("\n") + "\n";
    }

    public static IEnumerable<string> Text(StageDescriptor stage)
    {
        yield return $"  {stage.Name}: {stage.Description}".TrimEnd(' ', ':');
        yield return $"    {Products(stage)}";
        IStage defaults = stage.Create();
        foreach (ParameterDescriptor parameter in stage.Parameters)
        {
            string range = parameter.Range.Length > 0 ? $"  ({parameter.Range})" : "";
            yield return $"    {parameter.FullName} = {Value(parameter, defaults)}{range}";
            yield return $"        {parameter.Declaration.Description}";
        }
    }

    private static string Value(ParameterDescriptor parameter, IStage stage) =>
        parameter.GetText(stage) is { Length: > 0 } text ? $"{text} {parameter.Declaration.Unit}".Trim() : "none";

    private static string Products(StageDescriptor stage)
    {
        static string Sentence(string verb, IEnumerable<Type> products) =>
            products.Any() ? $"{verb} {string.Join(", ", products.Select(product => product.Name))}. " : "";
        string needs = Sentence("Needs", stage.Needs.DefaultIfEmpty(typeof(Movie)));
        return (needs + Sentence("Can use", stage.Uses) + Sentence("Makes", stage.Makes)).Trim();
    }

    private static string Escape(string? text)
    {
        var escaped = new StringBuilder();
        foreach (char letter in (text ?? "").ReplaceLineEndings(" "))
        {
            escaped.Append(letter is '\\' or '|' or '<' or '[' or '*' ? "\\" : "").Append(letter);
        }

        return escaped.ToString();
    }
}
