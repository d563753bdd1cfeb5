using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Czi;

/// <summary>The files of a CZI document. ZEN may split a long recording into "name.czi", "name (1).czi" and so on.</summary>
internal sealed class Parts(string path) : IDisposable
{
    // Offsets in the first segment of each file.
    private const int DocumentIdAt = Segment.HeaderBytes + 16;
    private const int PartAt = Segment.HeaderBytes + 48;
    private const int IdBytes = 16;

    private const int MostOpen = 32;

    private readonly Dictionary<int, InputFile> files = new() { [0] = new InputFile(path) };

    /// <summary>The file that was opened, which lists the images of all.</summary>
    public InputFile Main => files[0];

    public static int NumberOf(InputFile file) => ReadInt32LittleEndian(file.Read(PartAt, sizeof(int)));

    public string PathOf(int part)
    {
        string stem = Path.ChangeExtension(path, null);
        string spaced = $"{stem} ({part}){Path.GetExtension(path)}";
        string joined = $"{stem}({part}){Path.GetExtension(path)}";
        return part == 0 ? path : File.Exists(joined) && !File.Exists(spaced) ? joined : spaced;
    }

    public InputFile Open(int part)
    {
        if (files.TryGetValue(part, out InputFile? open))
        {
            return open;
        }

        string name = Path.GetFileName(PathOf(part));
        if (!File.Exists(PathOf(part)))
        {
            throw new InputException(path, $"The movie goes on in {name}, which is missing.", "Copy it beside this file.");
        }

        var file = new InputFile(PathOf(part));
        if (!file.Holds(PartAt, sizeof(int)) || NumberOf(file) != part
            || !file.Read(DocumentIdAt, IdBytes).AsSpan().SequenceEqual(Main.Read(DocumentIdAt, IdBytes)))
        {
            file.Dispose();
            throw new InputException(path, $"The movie goes on in {name}, which belongs to another.", "Copy it again.");
        }

        if (files.Count >= MostOpen)
        {
            file.Release();
        }

        return files[part] = file;
    }

    public void Dispose()
    {
        foreach (InputFile file in files.Values)
        {
            file.Dispose();
        }
    }
}
