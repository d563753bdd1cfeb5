using System.Globalization;
using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>One parameter to search, and the values to try, as <c>--set</c> takes them.</summary>
/// <param name="Name">Such as <c>Dbscan.Threshold</c>.</param>
/// <param name="Values">At least one.</param>
/// <param name="Start">The index of the value nearest to the recipe's own.</param>
internal sealed record SearchAxis(string Name, IReadOnlyList<string> Values, int Start)
{
    private const int StepsWhenNoneGiven = 8;
    private const int MostValues = 1000;

    /// <summary>
    /// The ranges that the stages declare, each with the recipe's own value added, so that a climb starts there.
    /// </summary>
    public static SearchAxis[] Defaults(Pipeline pipeline)
    {
        string[] ranges =
        [
            .. from parameter in pipeline.SelectMany(stage => StageDescriptor.Of(stage).Parameters)
               let range = parameter.TuningRange
               where range is not null
               select FormattableString.Invariant($"{parameter.FullName}={range.First}{range.Unit}:{range.Last}:{range.Step}"),
        ];
        return ranges.Length > 0
            ? Array.ConvertAll(Parse(ranges, pipeline), axis => axis.WithOwnValue(pipeline))
            : throw new UsageException(
                "No stage of the recipe declares a range to tune. Say what to search with --vary Stage.Parameter=FIRST:LAST; " +
                "`astrobeats plugins` lists the parameters.");
    }

    /// <summary>
    /// The axes in the pipeline's order, from texts such as <c>Stage.Name=3:11</c>, <c>=3:11:2</c> or <c>=3,5,8</c>.
    /// </summary>
    /// <exception cref="UsageException">A name, a value or a range is wrong.</exception>
    public static SearchAxis[] Parse(IEnumerable<string> texts, Pipeline pipeline)
    {
        SearchAxis[] axes = [.. texts.Select(text => Parse(text, pipeline.Clone())).OrderBy(axis => axis.StageIn(pipeline))];
        return axes.GroupBy(axis => axis.Name).FirstOrDefault(group => group.Count() > 1) is { } twice
            ? throw new UsageException($"{twice.Key} is searched twice. Give all its values at once, separated by commas.")
            : axes;
    }

    public int StageIn(Pipeline pipeline) => pipeline.Stages.IndexOf(pipeline.Find(Name).Stage);

    private SearchAxis WithOwnValue(Pipeline pipeline)
    {
        var (stage, parameter) = pipeline.Find(Name);
        string own = parameter.GetText(stage);
        List<string> values = [.. Values.Union([own])
            .OrderBy(value => ParameterText.NumberIn(ParameterText.Parse(value, parameter.Type, parameter.GetValue(stage))))];
        return this with { Values = values, Start = values.IndexOf(own) };
    }

    private static SearchAxis Parse(string text, Pipeline scratch)
    {
        string[] parts = text.Split('=', 2);
        var (stage, parameter) = scratch.Find(parts[0]);
        object? own = parameter.GetValue(stage);
        string Checked(string value)
        {
            IStage copy = StageState.Copy(stage);
            parameter.SetText(copy, value);
            return parameter.GetText(copy);
        }

        IEnumerable<string> typed =
            parts is [_, string list] ? list.Split(',').SelectMany(item => Expand(item, parameter, own))
            : own is bool ? ["false", "true"]
            : own is Enum ? Enum.GetNames(parameter.Type)
            : throw new UsageException(
                $"Say which values of {parameter.FullName} to try, as in {parameter.FullName}=3:11 or =3,5,8.");
        string[] values = [.. typed.Select(Checked).Distinct()];
        double Gap(string value) =>
            ParameterText.Parse(value, parameter.Type, own) is var parsed && Equals(parsed, own) ? -1
            : UnitOf(parsed) == UnitOf(own) && ParameterText.NumberIn(parsed) - ParameterText.NumberIn(own) is { } gap
                ? Math.Abs(gap)
            : double.MaxValue;

        // Where no value is comparable with the recipe's, the search starts in the middle.
        int start = Enumerable.Range(0, values.Length).MinBy(i => (Gap(values[i]), Math.Abs(i - (values.Length / 2))));
        return new SearchAxis(parameter.FullName, values, start);
    }

    private static IEnumerable<string> Expand(string item, ParameterDescriptor parameter, object? own)
    {
        string[] parts = item.Split(':');
        if (parts.Length == 1 || ParameterText.NumberIn(own) is null)
        {
            return [item];
        }

        UsageException Refusal(string cause) =>
            new(
                $"{parameter.FullName} cannot be searched over '{item}': {cause}. " +
                "Give FIRST:LAST or FIRST:LAST:STEP, as in 3:11:2.");

        // A unit written on any part holds for the bare numbers too, as in 3:11px.
        string suffix = parts.Select(part => new string([.. part.Where(char.IsLetter)]))
            .FirstOrDefault(letters => letters.Length > 0 && letters is not ("e" or "E"), "");
        object[] ends = [.. parts.Select(part =>
            ParameterText.Parse(part.Any(char.IsLetter) ? part : part + suffix, parameter.Type, own)
            ?? throw Refusal($"'{part}' is not {ParameterText.Expected(parameter.Type)}"))];
        double[] numbers = Array.ConvertAll(ends, end => Rounded(ParameterText.NumberIn(end)!.Value));
        double span = numbers[1] - numbers[0];
        double step = parts.Length == 3 ? numbers[2] : span / StepsWhenNoneGiven;
        string? fault = parts.Length > 3 ? "it has too many parts"
            : ends.DistinctBy(UnitOf).Count() > 1 ? "it mixes units"
            : !(span > 0 && double.IsFinite(span)) ? "the last value must be above the first"
            : !(step > 0 && double.IsFinite(step)) ? "the step must be above 0"
            : span / step >= MostValues ? $"that is over {MostValues} values"
            : null;
        return fault is not null
            ? throw Refusal(fault)
            : Enumerable.Range(0, (int)((span / step) + 1e-6) + 1)
                .Select(i => numbers[0] + (i * step))
                .Select(value =>
                    FormattableString.Invariant($"{(own is int ? Math.Round(value) : Rounded(value))}{UnitOf(ends[0])}"));
    }

    // Drops the noise of binary fractions, so that 0.1:0.3:0.1 ends at 0.3.
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string UnitOf(object? value) => value switch
    {
        Distance distance => distance.IsMicrons ? "um" : "px",
        Duration duration => duration.IsSeconds ? "s" : "frames",
        _ => "",
    };
}
