using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Scripting;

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
            IReadOnlyList<StageDescriptor> stages = Select(catalog, wanted);

            // Compiling every recipe takes seconds the first time, which the plain list of all stages should not.
            bool isOverview = wanted.Length == 0 && !call.Get(markdown);
            List<Pipeline> recipes = isOverview ? [] : ShippedRecipes(catalog, call.Cancellation);
            Console.Write(
                call.Get(markdown) ? StageReference.Markdown(stages, recipes) : Listing(catalog, stages, recipes, isOverview));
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

    private static List<Pipeline> ShippedRecipes(PluginCatalog catalog, CancellationToken cancellation)
    {
        var recipes = new Recipes(catalog) { Cancellation = cancellation };
        var pipelines = new List<Pipeline>();
        foreach (string name in RecipePaths.ShippedWithDefaultFirst)
        {
            try
            {
                pipelines.Add(recipes.Load(name));
            }
            catch (RecipeException)
            {
                // It needs an optional plugin that is not installed, and says so when it is used.
            }
        }

        return pipelines;
    }

    private IReadOnlyList<StageDescriptor> Select(PluginCatalog catalog, string[] wanted)
    {
        IEnumerable<string> known = catalog.Stages.Select(stage => stage.Name).Concat(catalog.Plugins.Select(each => each.Name));
        return wanted is [string first, ..]
            && !known.Contains(first, StringComparer.OrdinalIgnoreCase)
            && UsageCheck.ResemblesSubcommand(this, first)
                ? throw new UsageException(UsageCheck.NoSuchCommand(this, first))
                : catalog.Select(wanted);
    }

    private static string Listing(PluginCatalog catalog, IReadOnlyList<StageDescriptor> stages, List<Pipeline> recipes, bool all)
    {
        var lines = new List<string>();
        foreach (Plugin plugin in catalog.Plugins.Where(plugin => all || plugin.Stages.Any(stages.Contains)))
        {
            bool isShipped = Path.GetDirectoryName(plugin.Location) == Installation.ShippedPlugins;
            lines.Add($"{plugin.Name} {plugin.Version} ({(isShipped ? "shipped" : plugin.Location)})");
            lines.AddRange(plugin.Stages.Where(stages.Contains).SelectMany(stage => StageReference.Text(stage, recipes)));
            lines.AddRange(plugin.Readers.Select(reader => $"  {reader.GetType().Name}: reads movies."));
            lines.Add("");
        }

        if (all)
        {
            lines.Add("These are the stages' own values. `astrobeats plugins NAME` also shows those that the recipes set.");
            lines.AddRange([$"Your own plugins go in {Installation.UserPlugins}", ""]);
        }

        return Messages.Printable(string.Join('\n', lines));
    }
}
