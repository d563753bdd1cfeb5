using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class PluginsCommand : CliCommand
{
    private readonly Argument<string[]> names = StageNames("Stages or plugins to show. [default: all]");
    private readonly Option<bool> markdown = SharedOptions.Flag("--markdown", "Write the parameter reference in Markdown.");

    public PluginsCommand()
        : base("plugins", "List the stages with their parameters, or install, remove or check a plugin.")
    {
        Add(names);
        AddOptions(markdown, SharedOptions.Plugins);
        Add(new PluginsInstall());
        Add(new PluginsRemove());
        Add(new PluginsCheck());
    }

    /// <summary>An optional list of stages and plugins, which the shell can complete.</summary>
    public static Argument<string[]> StageNames(string description) =>
        new("NAME") { Description = description, Arity = ArgumentArity.ZeroOrMore };

    public override int Run(Invocation call)
    {
        string[] wanted = call.Get(names) ?? [];
        PluginCatalog catalog = PluginCatalog.Discover(call.PluginFolders);
        try
        {
            IReadOnlyList<StageDescriptor> stages = catalog.Select(wanted);
            Console.Write(
                call.Get(markdown) ? StageReference.Markdown(stages) : Listing(catalog, stages, all: wanted.Length == 0));
            return ExitCode.Done;
        }
        finally
        {
            // Last, where a long listing does not scroll them away.
            foreach (PluginProblem problem in catalog.Problems)
            {
                Messages.Warn(problem.ToString());
            }
        }
    }

    private static string Listing(PluginCatalog catalog, IReadOnlyList<StageDescriptor> stages, bool all)
    {
        var lines = new List<string>();
        foreach (Plugin plugin in catalog.Plugins.Where(plugin => all || plugin.Stages.Any(stages.Contains)))
        {
            bool isShipped = Path.GetDirectoryName(plugin.Location) == Installation.ShippedPlugins;
            lines.Add($"{plugin.Name} {plugin.Version} ({(isShipped ? "shipped" : plugin.Location)})");
            lines.AddRange(plugin.Stages.Where(stages.Contains).SelectMany(StageReference.Text));
            lines.AddRange(plugin.Readers.Select(reader => $"  {reader.GetType().Name}: reads movies."));
            lines.Add("");
        }

        return Messages.Printable(
            string.Join('\n', all ? [.. lines, $"Your own plugins go in {Installation.UserPlugins}", ""] : lines));
    }
}
