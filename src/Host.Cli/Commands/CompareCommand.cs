using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Evaluation;

namespace AstroBeats.Host.Cli;

internal sealed class CompareCommand : CliCommand
{
    private readonly Argument<string[]> movies =
        new("MOVIE") { Description = "Annotated movies.", Arity = ArgumentArity.ZeroOrMore };

    private readonly Option<string[]> recipes = SharedOptions.Make<string[]>(
        "--recipe",
        "NAME|FILE.csx",
        "A recipe to compare. May be repeated. [default: default and paper; for an experiment, default]",
        "-r");

    private readonly Option<int?> simulate =
        SharedOptions.Make<int?>("--simulate", "N", "Compare the recipes on N simulated movies.");

    private readonly Option<string> primary = SharedOptions.Make<string>(
        "--primary",
        "MEASURE",
        $"The measure that an experiment is about, such as amplitude_dff. The rest are secondary. [default: {Variables.Rate}]");

    public CompareCommand()
        : base("compare", "Compare the groups and phases of an experiment, or recipes on annotated movies, with statistics.")
    {
        Add(movies);
        AddOptions([recipes, TruthOptions.Table, TruthOptions.Encoding, primary, .. TruthOptions.All]);
        AddOptions([SharedOptions.Set, SharedOptions.Plugins, SharedOptions.Output, SharedOptions.Write, SharedOptions.Threads]);
        AddOptions([.. SharedOptions.ForMovie, simulate, .. SimulationOptions.All]);
    }

    public override int Run(Invocation call)
    {
        string[] chosen = call.Get(recipes) ?? [];
        if (call.AtLeast(1, simulate) is { } count)
        {
            return CompareSimulated(call, chosen, count);
        }

        Refuse(call, SimulationOptions.All, "describes simulated movies, and needs --simulate N");
        MovieTable? table = TruthOptions.OpenTable(call, call.Get(movies));
        if (table is not null && chosen.Length <= 1 && new DesignTable(table) is { HasConditions: true } design)
        {
            Refuse(call, TruthOptions.All, "is for comparing recipes, and this table compares groups");
            return new ExperimentSession(call, design.Read(), call.Get(primary)).Run(chosen.FirstOrDefault());
        }

        ListedMovie[] listed = TruthOptions.List(call, call.Get(movies));
        AnnotatedMovie[] annotated;
        try
        {
            annotated = TruthOptions.Annotate(call, listed);
        }
        catch (InputException exception) when (table is { TruthColumn: < 0 } && chosen.Length <= 1)
        {
            throw new InputException(
                table.Table.Path,
                $"It has no column 'group' or 'phase'; its columns are {string.Join(", ", table.Table.Header)}.",
                $"Add one to compare conditions. To compare recipes, each movie needs its truth: {exception.Message}",
                exception);
        }

        Refuse(call, [primary], "is for an experiment: a --table with groups or phases, and one recipe");
        return new RecipeSession(call).Run(chosen, annotated, null);
    }

    private static void Refuse(Invocation call, IEnumerable<Option> options, string why)
    {
        if (options.FirstOrDefault(option => call.Parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UsageException($"{given.Name} {why}.");
        }
    }

    private int CompareSimulated(Invocation call, string[] chosen, int count)
    {
        Option[] forFiles =
        [
            TruthOptions.Table, TruthOptions.Encoding, primary, TruthOptions.Truth, TruthOptions.Outlines, TruthOptions.InMicrons,
            .. SharedOptions.ForMovie.Except([SharedOptions.PixelSize, SharedOptions.FrameRate]),
        ];
        Refuse(call, forFiles, "is for your own movies, and cannot go with --simulate");
        SimulationSettings settings = call.Get(movies).Length == 0
            ? SimulationOptions.Read(call)
            : throw new UsageException("Give either movies or --simulate.");
        return new RecipeSession(call).Run(chosen, [.. AnnotatedMovie.Simulated(settings, count)], settings);
    }
}
