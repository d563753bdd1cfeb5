using System.IO.Hashing;

namespace AstroBeats.Scripting;

/// <summary>
/// Compiled scripts on disk. An entry is one file that is renamed into place and ends in a checksum, so processes on any number
/// of machines share the folder without locks. A missing, damaged or unwritable cache costs only the time to compile.
/// </summary>
internal sealed class ScriptCache(string folder)
{
    private const int MostEntries = 500;
    private const int ChecksumBytes = sizeof(uint);

    public string Folder => folder;

    public CompiledScript? Find(string key)
    {
        try
        {
            byte[] bytes = File.Exists(PathOf(key)) ? File.ReadAllBytes(PathOf(key)) : [];
            int length = bytes.Length - ChecksumBytes;
            if (length <= 0 || XxHash32.HashToUInt32(bytes.AsSpan(0, length)) != BitConverter.ToUInt32(bytes, length))
            {
                return null;
            }

            using var reader = new BinaryReader(new MemoryStream(bytes));
            return CompiledScript.Read(reader) is { IsCurrent: true } script ? script : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>False when the folder cannot be written.</summary>
    public bool TryStore(string key, CompiledScript script)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        script.Write(writer);
        writer.Write(XxHash32.HashToUInt32(bytes.ToArray()));
        try
        {
            DiskFile.Write(PathOf(key), bytes.WriteTo);
            Prune();
            return true;
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string PathOf(string key) => Path.Combine(folder, key + ".script");

    private void Prune()
    {
        FileInfo[] entries = new DirectoryInfo(folder).GetFiles("*.script");
        foreach (FileInfo old in entries.OrderBy(entry => entry.LastWriteTimeUtc).SkipLast(MostEntries))
        {
            old.Delete();
        }
    }
}
