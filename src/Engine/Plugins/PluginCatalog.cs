namespace AstroBeats.Engine;

/// <summary>The plugins found in a set of folders. One that cannot be used is listed as a problem and costs no other.</summary>
internal sealed class PluginCatalog
{
    private readonly List<Plugin> plugins = [];
    private readonly List<PluginProblem> problems = [];

    public IReadOnlyList<Plugin> Plugins => plugins;

    public IReadOnlyList<PluginProblem> Problems => problems;

    public IEnumerable<StageDescriptor> Stages => plugins.SelectMany(plugin => plugin.StageTypes).Select(StageDescriptor.Of);

    public IEnumerable<IMovieReader> Readers => plugins.SelectMany(plugin => plugin.Readers);

    /// <summary>The shipped plugins, the user's, then those of <c>--plugins</c>. The first to claim a stage name keeps it.</summary>
    public static PluginCatalog Discover(IEnumerable<string> extraFolders)
    {
        string[] extra = [.. extraFolders];
        return Array.Find(extra, folder => !Directory.Exists(folder)) is { } missing
            ? throw new UsageException($"The plugins folder {missing} does not exist. Check the path given to --plugins.")
            : Load([Installation.ShippedPlugins, Installation.UserPlugins, .. extra]);
    }

    /// <summary>The plugins in exactly these folders. A folder may also be one published plugin itself.</summary>
    public static PluginCatalog Load(IEnumerable<string> folders)
    {
        var catalog = new PluginCatalog();
        var seen = new HashSet<string>();
        foreach (string folder in folders.Where(Directory.Exists))
        {
            try
            {
                foreach (string path in Candidates(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))).Where(seen.Add))
                {
                    catalog.Add(path);
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                catalog.problems.Add(new PluginProblem(folder, exception.Message));
            }
        }

        return catalog;
    }

    public static bool IsAssembly(string path) => path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) && !IsHidden(path);

    public StageDescriptor Stage(string name) =>
        Stages.FirstOrDefault(stage => stage.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"No plugin has a stage '{name}'. {Spelling.Suggest(name, Stages.Select(s => s.Name))}".Trim());

    private static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    private static IEnumerable<string> Candidates(string folder)
    {
        string[] entries = Directory.GetFileSystemEntries(folder);
        Array.Sort(entries, StringComparer.Ordinal);
        return Array.Exists(entries, entry => entry.EndsWith(".deps.json", StringComparison.Ordinal))
            ? [folder]
            : entries.Where(entry => Directory.Exists(entry)
                ? !IsHidden(entry)
                : IsAssembly(entry) && PluginLoadContext.FindShared(Path.GetFileNameWithoutExtension(entry)) is null);
    }

    private void Add(string path)
    {
        try
        {
            Plugin plugin = PluginLoader.Load(path);
            foreach (Plugin other in plugins)
            {
                Type? clash = plugin.StageTypes.FirstOrDefault(
                    type => other.StageTypes.Any(taken => taken.Name.Equals(type.Name, StringComparison.OrdinalIgnoreCase)));
                if (clash is not null || other.Assembly.GetName().Name == plugin.Assembly.GetName().Name)
                {
                    string what = clash is null ? "the assembly" : $"the stage {clash.Name}";
                    throw new InvalidDataException($"it is a duplicate of {what} in {other.Assembly.Location}. Remove or rename one.");
                }
            }

            plugins.Add(plugin);
        }
        catch (InvalidDataException exception)
        {
            problems.Add(new PluginProblem(path, exception.Message));
        }
    }
}
