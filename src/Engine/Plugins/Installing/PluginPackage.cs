using System.IO.Compression;

namespace AstroBeats.Engine;

/// <summary>
/// Unpacks a plugin from a folder, a .zip, a .nupkg or a single assembly, writing only inside the target folder.
/// </summary>
internal static class PluginPackage
{
    // A neural network runtime for every platform takes 300 MB.
    private const long MostBytes = 4L << 30;

    /// <exception cref="InvalidDataException">It is damaged, unsafe or holds no plugin; the message says why.</exception>
    public static void Unpack(string source, string target)
    {
        if (Directory.Exists(source))
        {
            Write(PackageLayout.OfFolder([.. FilesIn(new DirectoryInfo(source), "")]), target);
        }
        else if (PluginFiles.IsOwnAssembly(source))
        {
            Write([new PackageFile(Path.GetFileName(source), path => File.Copy(source, path))], target);
        }
        else
        {
            using ZipArchive archive = OpenArchive(source);
            if (archive.Entries.Sum(entry => (double)entry.Length) > MostBytes)
            {
                throw new InvalidDataException(
                    $"it unpacks to more than {MostBytes >> 30} GB. Unpack it yourself if that is right.");
            }

            bool isNuGet = archive.Entries.Any(entry => entry.FullName == "[Content_Types].xml");
            PackageFile[] files = [.. archive.Entries.Select(entry => FileIn(entry, isNuGet)).OfType<PackageFile>()];
            Write(isNuGet ? PackageLayout.OfNuGet(files) : PackageLayout.OfFolder(files), target);
        }
    }

    private static ZipArchive OpenArchive(string source)
    {
        try
        {
            return ZipFile.OpenRead(source);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException("it is not a whole .zip or .nupkg file. Download or pack it again.", exception);
        }
    }

    private static IEnumerable<PackageFile> FilesIn(DirectoryInfo folder, string prefix) =>
        prefix.Length == 0 && folder.EnumerateFiles("*.csproj").Concat(folder.EnumerateFiles("*.sln*")).Any()
            ? throw new InvalidDataException("it is source code. Run `dotnet publish -o FOLDER` there, and install FOLDER.")
            : folder.EnumerateFileSystemInfos()
                .SelectMany(entry =>
                    entry switch
                    {
                        FileInfo file => [new PackageFile(prefix + file.Name, path => file.CopyTo(path))],
                        DirectoryInfo { LinkTarget: null } inner => PluginFiles.IsHidden(inner.Name)
                            ? []
                            : FilesIn(inner, $"{prefix}{inner.Name}/"),
                        _ => throw new InvalidDataException(
                            $"{prefix}{entry.Name} is a link to a folder. Put the files themselves there."),
                    });

    private static PackageFile? FileIn(ZipArchiveEntry entry, bool isNuGet)
    {
        // NuGet escapes names as URLs do, and Windows PowerShell writes backslashes.
        string name = (isNuGet ? Uri.UnescapeDataString(entry.FullName) : entry.FullName).Replace('\\', '/');
        string[] parts = [.. name.Split('/').Where(part => part is not ("" or "."))];

        // Windows drops trailing dots and spaces, and reads a colon as a drive or a stream.
        if (name.StartsWith('/')
            || parts.Any(part => part.Trim('.', ' ').Length == 0 || part.Any(c => c == ':' || char.IsControl(c))))
        {
            throw new InvalidDataException(
                $"its entry '{entry.FullName.ReplaceLineEndings(" ")}' points outside the plugin's folder. Do not trust it.");
        }

        const int TypeBits = 0xF000;
        const int SymbolicLink = 0xA000;
        return ((entry.ExternalAttributes >>> 16) & TypeBits) == SymbolicLink
            ? throw new InvalidDataException($"its entry '{name}' is a link. Pack the file itself.")
            : name.EndsWith('/') || parts is [] or ["__MACOSX", ..] ? null
            : new PackageFile(string.Join('/', parts), path => Extract(entry, path));
    }

    private static void Extract(ZipArchiveEntry entry, string path)
    {
        entry.ExtractToFile(path);

        // ZipArchive does not verify checksums, and a damaged assembly may still load.
        var checksum = new System.IO.Hashing.Crc32();
        using FileStream written = File.OpenRead(path);
        checksum.Append(written);
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"its entry '{entry.FullName}' is damaged. Download or pack it again.");
        }
    }

    private static void Write(IEnumerable<PackageFile> files, string target)
    {
        foreach (PackageFile file in files)
        {
            string path = Path.Combine(target, file.Path);
            if (File.Exists(path))
            {
                throw new InvalidDataException($"it holds {file.Path} twice. Pack it again.");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            file.CopyTo(path);
        }
    }
}
