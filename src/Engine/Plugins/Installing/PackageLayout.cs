namespace AstroBeats.Engine;

/// <summary>Finds the plugin among a package's files, and gives them the paths they have in the plugin's own folder.</summary>
internal static class PackageLayout
{
    /// <summary>The shallowest folder with an assembly: people zip either a folder or its contents.</summary>
    public static IEnumerable<PackageFile> OfFolder(IReadOnlyList<PackageFile> files)
    {
        string[] roots =
        [
            .. AssemblyFolders(files).GroupBy(folder => folder.Count('/')).MinBy(depth => depth.Key)
                ?? Enumerable.Empty<string>(),
        ];
        return roots switch
        {
            [] => throw new InvalidDataException("it holds no assembly. Give it what `dotnet publish -o FOLDER` makes."),
            [string root] => Under(root, files),
            _ => throw new InvalidDataException(
                $"it holds several plugins ({string.Join(", ", roots.Order())}). Install one at a time."),
        };
    }

    /// <summary>
    /// The newest lib/ folder that this runtime can load, with the native libraries that NuGet keeps in runtimes/.
    /// </summary>
    public static IEnumerable<PackageFile> OfNuGet(IReadOnlyList<PackageFile> files)
    {
        PackageFile[] runtimes = [.. files.Where(file => file.Path.StartsWith("runtimes/", StringComparison.Ordinal))];
        string? library = Enumerable.Range(5, Environment.Version.Major - 4).Select(major => $"lib/net{major}.0/")
            .LastOrDefault(AssemblyFolders(files).Contains);
        IEnumerable<PackageFile> own = library is null ? OfFolder([.. files.Except(runtimes)]) : Under(library, files);
        return own.Concat(runtimes).DistinctBy(file => file.Path);
    }

    private static IEnumerable<string> AssemblyFolders(IEnumerable<PackageFile> files) =>
        files.Where(file => PluginFiles.IsOwnAssembly(file.Path)).Select(file => file.Folder).Distinct();

    private static IEnumerable<PackageFile> Under(string root, IEnumerable<PackageFile> files) =>
        files.Where(file => file.Path.StartsWith(root, StringComparison.Ordinal))
            .Select(file => file with { Path = file.Path[root.Length..] });
}
