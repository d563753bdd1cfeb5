using System.IO.Compression;

namespace AstroBeats.Engine.Tests.Plugins;

/// <summary>A plugins folder, deep enough inside a temporary one that anything written beside or above it is seen.</summary>
public abstract class InstallSite : IDisposable
{
    protected TempFolder Root { get; } = new();

    protected string Plugins => Root["home/data/plugins"];

    internal PluginInstaller Installer => new(Plugins, Root["shipped"]);

    public void Dispose() => Root.Dispose();

    /// <summary>Every file outside the sources, as a path from the plugins folder.</summary>
    protected string[] Written() =>
    [
        .. Directory.GetFiles(Root.Path, "*", SearchOption.AllDirectories).Where(path => !path.StartsWith(Root["source"]))
            .Select(path => Path.GetRelativePath(Plugins, path).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    protected byte[] Toy(string answer = "1", string stage = "Toy") =>
        File.ReadAllBytes(ToyAssembly.Stage(Root["source/built/Toy.dll"], stage, answer));

    protected string Zip(string name, params (string Path, byte[] Bytes)[] entries)
    {
        string path = Root.Write($"source/{name}", "");
        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        foreach (var (entry, bytes) in entries)
        {
            using Stream stream = archive.CreateEntry(entry, CompressionLevel.NoCompression).Open();
            stream.Write(bytes);
        }

        return path;
    }

    protected string InstalledAnswer() =>
        PluginLoader.Load(Path.Combine(Plugins, "Toy"), inMemory: true).Stages.Single().Create().ToString();
}
