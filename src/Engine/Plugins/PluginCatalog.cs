namespace AstroBeats.Engine;

/// <summary>The plugins found in a set of folders. One that cannot be used is listed as a problem and costs no other.</summary>
internal sealed class PluginCatalog
{
    private static Task<PluginCatalog>? preloaded;

    private readonly HashSet<string?> seen = [];
    private readonly List<Plugin> plugins = [];
    private readonly List<PluginProblem> problems = [];

    public IReadOnlyList<Plugin> Plugins => plugins;

    public IReadOnlyList<PluginProblem> Problems => problems;

    public IEnumerable<StageDescriptor> Stages => plugins.SelectMany(plugin => plugin.Stages);

    public MovieReaders Readers => new(ReadersOf(shipped: false), () => ReadersOf(shipped: true));

    /// <summary>Starts to load the shipped plugins on another thread, for the next <see cref="Discover"/>.</summary>
    public static void Preload() => preloaded = Task.Run(LoadShipped);

    /// <summary>
    /// The shipped plugins, those of <c>--plugins</c>, then the user's. The first to claim a name keeps it,
    /// so a fresh build given with <c>--plugins</c> is used instead of its installed copy.
    /// </summary>
    public static PluginCatalog Discover(IEnumerable<string> extraFolders)
    {
        string[] extra = [.. extraFolders];
        if (Array.Find(extra, folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new UsageException(File.Exists(missing)
                ? $"{missing} is a file, and --plugins takes a folder. Give its folder, or use `astrobeats plugins install`."
                : $"The plugins folder {missing} does not exist. Check the path given to --plugins.");
        }

        PluginCatalog catalog = Interlocked.Exchange(ref preloaded, null)?.GetAwaiter().GetResult() ?? LoadShipped();
        catalog.AddFolders([.. extra, Installation.UserPlugins]);
        return catalog;
    }

    /// <summary>The plugins in exactly these folders, but for the one at <paramref name="except"/>.</summary>
    public static PluginCatalog Load(IEnumerable<string> folders, string? except = null)
    {
        var catalog = new PluginCatalog { seen = { except } };
        catalog.AddFolders(folders);
        return catalog;
    }

    public StageDescriptor Stage(string name) =>
        Stages.FirstOrDefault(stage => stage.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(
            $"No plugin has a stage '{name}'. {Spelling.Suggest(name, Stages.Select(s => s.Name))}".Trim());

    /// <summary>The stages that names mean, each being a stage's or a plugin's; all of them for no names.</summary>
    public IReadOnlyList<StageDescriptor> Select(IReadOnlyCollection<string> names) =>
        [.. names.Count == 0 ? Stages : names.SelectMany(Named).Distinct()];

    /// <exception cref="InvalidDataException">
    /// A plugin of the catalog has taken the plugin's name or one of its stages'.
    /// </exception>
    public void RefuseDuplicate(Plugin plugin)
    {
        foreach (Plugin other in plugins)
        {
            Type? clash = plugin.StageTypes.FirstOrDefault(
                type => other.StageTypes.Any(taken => taken.Name.Equals(type.Name, StringComparison.OrdinalIgnoreCase)));
            if (clash is not null || other.Name.Equals(plugin.Name, StringComparison.OrdinalIgnoreCase))
            {
                string what = clash is null ? $"the plugin {other.Name}" : $"the stage {clash.Name}";
                throw new InvalidDataException($"it is a duplicate of {what} in {other.Location}. Remove or rename one.");
            }
        }
    }

    private static PluginCatalog LoadShipped() => Load([Installation.ShippedPlugins]);

    private IEnumerable<IMovieReader> ReadersOf(bool shipped) => plugins
        .Where(plugin => (Path.GetDirectoryName(plugin.Location) == Path.GetFullPath(Installation.ShippedPlugins)) == shipped)
        .SelectMany(plugin => plugin.Readers);

    private IEnumerable<StageDescriptor> Named(string name) =>
        plugins.Find(plugin => plugin.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Stages ?? [Stage(name)];

    private void AddFolders(IEnumerable<string> folders)
    {
        foreach (string folder in folders.Where(Directory.Exists))
        {
            try
            {
                string whole = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
                foreach (string path in PluginFiles.In(whole).Where(seen.Add))
                {
                    Add(path);
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                problems.Add(new PluginProblem(folder, exception.Message));
            }
        }
    }

    private void Add(string path)
    {
        try
        {
            Plugin plugin = PluginLoader.Load(path);
            RefuseDuplicate(plugin);
            plugins.Add(plugin);
        }
        catch (InvalidDataException exception)
        {
            problems.Add(new PluginProblem(path, exception.Message));
        }
    }
}
