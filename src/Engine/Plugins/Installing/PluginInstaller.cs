namespace AstroBeats.Engine;

/// <summary>
/// Adds plugins to a folder and removes them. Work is done in hidden folders, which discovery ignores, and ends with a rename,
/// so a run never meets half a plugin and a refused package changes nothing.
/// </summary>
/// <param name="folder">The full path of the folder to change.</param>
/// <param name="shippedFolder">The folder of plugins that come first, and that an installed one must not duplicate.</param>
internal sealed class PluginInstaller(string folder, string shippedFolder)
{
    private const string Incoming = ".incoming";
    private const string Replaced = ".replaced";
    private const string Removed = ".removed";

    public static PluginInstaller ForUser => new(Installation.UserPlugins, Installation.ShippedPlugins);

    /// <summary>The names that <see cref="Remove"/> takes.</summary>
    public IEnumerable<string> Names => Entries(folder).Select(NameOf);

    /// <summary>Installs a plugin in the place of any of the same name, once it is known to load.</summary>
    public (Plugin Plugin, bool Replaced) Install(string source, CancellationToken cancellation = default)
    {
        if (!Path.Exists(source))
        {
            throw new InputException(source, "There is no such file or folder.", "Give a published folder, a .zip or a .nupkg.");
        }

        try
        {
            return Change(() => Swap(source, cancellation), cancellation);
        }
        catch (InvalidDataException exception)
        {
            throw new InputException(source, "It was not installed:", exception.Message, exception);
        }
    }

    /// <summary>Removes a plugin without loading it, so that a broken one can go too. Returns where it was.</summary>
    public string Remove(string name, CancellationToken cancellation = default)
    {
        // The name is only ever compared with the folder's entries, so it cannot lead anywhere else.
        string? Find(string parent) =>
            Entries(parent)
                .Where(entry => NameOf(entry).Equals(name, StringComparison.OrdinalIgnoreCase))
                .MinBy(entry => NameOf(entry) != name)
            ?? Entries(parent).FirstOrDefault(entry => Holds(entry, name));
        string path = Find(folder)
            ?? throw new UsageException(
                Find(shippedFolder) is null
                    ? $"No plugin '{name}' is installed in {folder}. {Spelling.Suggest(name, Names)}".Trim()
                    : $"{name} is shipped with AstroBeats and cannot be removed. It does nothing unless a recipe uses it.");
        return Change(() => MoveInto(Removed, path), cancellation);
    }

    private static IEnumerable<string> Entries(string parent) =>
        Directory.Exists(parent)
            ? Directory.GetFileSystemEntries(parent).Where(entry => !PluginFiles.IsHidden(entry)).Order()
            : [];

    private static string NameOf(string entry) =>
        File.Exists(entry) && PluginFiles.IsOwnAssembly(entry) ? PluginFiles.NameOf(entry) : Path.GetFileName(entry);

    // A folder that was copied in by hand may not bear the name that `plugins` lists.
    private static bool Holds(string entry, string name)
    {
        try
        {
            return Directory.Exists(entry) && PluginFiles.HasName(PluginFiles.MainAssembly(entry), name);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private (Plugin Plugin, bool Replaced) Swap(string source, CancellationToken cancellation)
    {
        string incoming = Path.Combine(folder, Incoming);
        PluginPackage.Unpack(source, incoming);
        Plugin plugin = PluginLoader.Load(incoming, inMemory: true);
        string target = Path.Combine(folder, plugin.Name);
        PluginCatalog.Load([shippedFolder, folder], except: target).RefuseDuplicate(plugin);
        cancellation.ThrowIfCancellationRequested();
        bool replaces = Directory.Exists(target);
        FolderSwap.Replace(incoming, target, Path.Combine(folder, Replaced, plugin.Name), FileSystemCalls.TrySwap);
        return (plugin with { Location = target }, replaces);
    }

    /// <summary>Moves a file or folder into a hidden folder, and returns the place that is now free.</summary>
    private string MoveInto(string hidden, string path)
    {
        Directory.Move(
            path,
            Path.Combine(Directory.CreateDirectory(Path.Combine(folder, hidden)).FullName, Path.GetFileName(path)));
        return path;
    }

    private T Change<T>(Func<T> change, CancellationToken cancellation)
    {
        try
        {
            using var turn = new FolderLock(Path.Combine(folder, Incoming), cancellation);
            Tidy();
            try
            {
                return change();
            }
            finally
            {
                Tidy();
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder,
                $"The plugins could not be changed: {exception.Message}",
                "Check the permissions and the free space, or set ASTROBEATS_HOME to a folder that you can write.",
                exception);
        }
    }

    /// <summary>Clears the hidden folders, first putting back a plugin whose successor never arrived.</summary>
    private void Tidy()
    {
        foreach (string earlier in Entries(Path.Combine(folder, Replaced)))
        {
            FolderSwap.Recover(Path.Combine(folder, Path.GetFileName(earlier)), earlier);
        }

        string[] names = [Incoming, Replaced, Removed];
        foreach (string hidden in names.Select(name => Path.Combine(folder, name)).Where(Directory.Exists))
        {
            Directory.Delete(hidden, recursive: true);
        }
    }
}
