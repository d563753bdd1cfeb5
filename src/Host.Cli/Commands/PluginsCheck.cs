using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class PluginsCheck : CliCommand
{
    private readonly Argument<string[]> names = PluginsCommand.StageNames("Stages or plugins to check. [default: all]");
    private readonly Option<string> recipe = SharedOptions.Make<string>(
        SharedOptions.Recipe.Name, SharedOptions.Recipe.HelpName!, "Check this recipe's stages, with its settings.", "-r");

    public PluginsCheck()
        : base(
            "check",
            "Check stages' declarations, products, determinism and cancellation, and try them on empty and tiny movies.")
    {
        Add(names);
        AddOptions(recipe, SharedOptions.Set, SharedOptions.Plugins);
    }

    public override int Run(Invocation call)
    {
        string[] wanted = call.Get(names) ?? [];
        Pipeline stages = call.Get(recipe) is { } chosen
            ? call.Recipes.Load(chosen)
            : [.. call.Plugins.Stages.Select(stage => stage.Create())];
        call.ApplySettings(stages);
        IStage[] selected = [.. wanted.Length == 0 ? stages : wanted.SelectMany(name => Named(stages, name)).Distinct()];
        int failed = selected.Count(stage => !Conforms(stage, stages, call.Cancellation));
        Messages.Say($"{selected.Length - failed} of {selected.Length} stages conform.");
        return failed > 0 || (wanted.Length == 0 && call.Plugins.Problems.Count > 0) ? ExitCode.Failed : ExitCode.Done;
    }

    private static IStage[] Named(Pipeline stages, string name)
    {
        static IEnumerable<string> NamesOf(IStage stage) =>
            new[] { stage.GetType().Name, StageDescriptor.Of(stage).Plugin?.Name }.OfType<string>();
        return
            stages.Where(stage => NamesOf(stage).Contains(name, StringComparer.OrdinalIgnoreCase)).ToArray()
                is { Length: > 0 } found
            ? found
            : throw new UsageException(
                $"There is no stage or plugin '{name}'. {Spelling.Suggest(name, stages.SelectMany(NamesOf))}");
    }

    private static bool Conforms(IStage stage, Pipeline suppliers, CancellationToken cancellation)
    {
        bool conforms = true;
        Console.WriteLine(stage.GetType().Name);
        foreach (RuleOutcome verdict in Conformance.Check(stage, suppliers))
        {
            cancellation.ThrowIfCancellationRequested();
            Console.WriteLine(Messages.Printable(
                verdict.Failure is null ? $"  ok    {verdict.Rule}" : $"  FAIL  {verdict.Rule}: {verdict.Failure}"));
            conforms &= verdict.Failure is null;
        }

        return conforms;
    }
}
