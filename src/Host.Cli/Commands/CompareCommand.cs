using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Evaluation;

namespace AstroBeats.Host.Cli;

internal sealed class CompareCommand : CliCommand
{
    private readonly Argument<string[]> movies = new("MOVIE") { Description = "Annotated movies.", Arity = ArgumentArity.ZeroOrMore };

    private readonly Option<string[]> recipes = SharedOptions.Make<string[]>(
        "--recipe", "NAME|FILE.csx", "A recipe to compare. May be repeated. [default: default and paper; for groups, default]", "-r");

    private readonly Option<int?> simulate = SharedOptions.Make<int?>("--simulate", "N", "Compare the recipes on N simulated movies.");

    public CompareCommand()
        : base("compare", "Compare recipes on annotated movies, or groups of movies such as control and treatment, with statistics.")
    {
        Add(movies);
        AddOptions([
            recipes, TruthOptions.Table, .. TruthOptions.All, SharedOptions.Set, SharedOptions.Plugins, SharedOptions.Output,
            SharedOptions.Write, SharedOptions.Threads, .. SharedOptions.ForMovie, simulate, .. SimulationOptions.All]);
    }

    public override int Run(Invocation call)
    {
        string[] chosen = call.Get(recipes) ?? [];
        void Refuse(IEnumerable<Option> options, string why)
        {
            if (options.FirstOrDefault(option => call.Parsed.GetResult(option) is { Implicit: false }) is { } given)
            {
                throw new UsageException($"{given.Name} {why}.");
            }
        }

        if (call.AtLeast(1, simulate) is { } count)
        {
            Option[] forFiles =
                [TruthOptions.Table, TruthOptions.Truth, TruthOptions.Outlines, TruthOptions.InMicrons, .. SharedOptions.ForMovie];
            Refuse(forFiles.Except([SharedOptions.PixelSize, SharedOptions.FrameRate]),
                "is for your own movies, and cannot go with --simulate");
            SimulationSettings settings = call.Get(movies).Length == 0
                ? SimulationOptions.Read(call)
                : throw new UsageException("Give either movies or --simulate.");
            return new Comparer(call).Recipes(chosen, [.. AnnotatedMovie.Simulated(settings, count)], settings);
        }

        Refuse(SimulationOptions.All, "describes simulated movies, and needs --simulate N");
        ListedMovie[] listed = TruthOptions.List(call, call.Get(movies));
        if (listed[0].Group is null || chosen.Length > 1)
        {
            return new Comparer(call).Recipes(chosen, TruthOptions.Annotate(call, listed), null);
        }

        Refuse(TruthOptions.All, "is for comparing recipes, and this table compares groups");
        return listed.DistinctBy(movie => movie.Group).Count() > 1
            ? new Comparer(call).Conditions(chosen.FirstOrDefault(), listed)
            : throw new InputException(
                call.Get(TruthOptions.Table)!, $"Every movie is in the group '{listed[0].Group}'.", "List at least two groups.");
    }
}
