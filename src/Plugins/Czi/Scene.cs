namespace AstroBeats.Plugins.Czi;

/// <summary>The blocks of one scene, each a whole image at its own time, plane and channel.</summary>
internal sealed class Scene
{
    private readonly Dictionary<(long Time, long Plane, int Channel), Entry> blocks = [];

    // A colour camera's block holds three of our channels.
    private readonly List<(int Stored, int Sample, PixelFormat Format)> channels = [];

    /// <param name="entries">The scene's blocks at full resolution: at least one.</param>
    /// <param name="file">The file that an error names.</param>
    public Scene(List<Entry> entries, InputFile file)
    {
        Height = entries[0]['Y'].StoredSize;
        Width = entries[0]['X'].StoredSize;
        RefuseVariants(entries, file.Path);
        long firstTime = entries.Min(entry => entry['T'].Start);
        long firstPlane = entries.Min(entry => entry['Z'].Start);
        foreach (Entry entry in entries)
        {
            var place = (entry['T'].Start - firstTime, entry['Z'].Start - firstPlane, entry['C'].Start);
            if (!blocks.TryAdd(place, entry))
            {
                throw CziReader.Refusal(file.Path, "mosaic of tiles", "Stitch and fuse the tiles in ZEN");
            }
        }

        if (entries.Exists(entry => entry['Y'].StoredSize != Height || entry['X'].StoredSize != Width))
        {
            throw CziReader.Refusal(file.Path, "file whose images differ in size");
        }

        foreach (Entry entry in entries.DistinctBy(entry => entry['C'].Start).OrderBy(entry => entry['C'].Start))
        {
            PixelFormat format = PixelFormat.Of(entry.PixelType, file.Path);
            channels.AddRange(format.Colours.Select(sample => (entry['C'].Start, sample, format)));
        }

        Times = (int)Math.Min(int.MaxValue, blocks.Keys.Max(place => place.Time) + 1);
        Planes = (int)Math.Min(int.MaxValue, blocks.Keys.Max(place => place.Plane) + 1);
        Magnification = (double)Width / entries[0]['X'].Size;
        IsShifted = entries.DistinctBy(entry => (entry['X'].Start, entry['Y'].Start)).Count() > 1;
    }

    public int Height { get; }

    public int Width { get; }

    public int Times { get; }

    public int Planes { get; }

    public int Channels => channels.Count;

    /// <summary>Stored pixels for each of the document's, which is above 1 in a super-resolved rendering.</summary>
    public double Magnification { get; }

    /// <summary>Whether its images lie at different places on the stage.</summary>
    public bool IsShifted { get; }

    public List<StackAxis> Axes => [new(AxisKind.Time, Times), new(AxisKind.Plane, Planes), new(AxisKind.Channel, Channels)];

    public PixelFormat FormatOf(int image) => channels[image % Channels].Format;

    public int SampleOf(int image) => channels[image % Channels].Sample;

    public int TimeOf(int image) => image / Channels / Planes;

    public Entry? EntryOf(int image) =>
        blocks.GetValueOrDefault((TimeOf(image), image / Channels % Planes, channels[image % Channels].Stored));

    private static void RefuseVariants(List<Entry> entries, string path)
    {
        foreach (Entry entry in entries)
        {
            Block.RefuseCompression(entry.Compression, path);
            foreach (Extent extent in entry.Extents)
            {
                if (extent is { Letter: not ('X' or 'Y'), Size: > 1 })
                {
                    bool isLine = entry['Y'].Size == 1;
                    throw CziReader.Refusal(path, isLine ? "line scan" : "file with several images in each block");
                }

                bool mayChange = extent.Letter is 'X' or 'Y' or 'Z' or 'C' or 'T' or 'M';
                if (!mayChange && extent.Start != entries[0][extent.Letter].Start)
                {
                    throw Refusal(extent.Letter, path);
                }
            }
        }

        if (entries[0]['Y'].Size == 1)
        {
            throw CziReader.Refusal(path, "line scan");
        }
    }

    private static InputException Refusal(char dimension, string path) => dimension switch
    {
        'H' => CziReader.Refusal(path, "file of raw Airyscan, Apotome or SIM phases", "Process it in ZEN first"),
        'I' => CziReader.Refusal(path, "file with several directions of illumination", "Fuse them in ZEN"),
        'V' or 'R' => CziReader.Refusal(path, "file with several views or rotations"),
        'B' => CziReader.Refusal(path, "file of several acquisition blocks", "Split them in ZEN"),
        _ => CziReader.Refusal(path, "file with a dimension of an unknown kind"),
    };
}
