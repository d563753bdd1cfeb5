namespace AstroBeats.Host.Tui;

/// <summary>A few blocks of a source's frames, so that memory does not grow with the movie.</summary>
internal sealed class FrameCache
{
    private const int Blocks = 3;
    private const int MostVoxelsInBlock = 8 << 20;

    private readonly FrameSource source;
    private readonly int length;
    private readonly Fetcher<int, float[][]> blocks;

    /// <param name="dispatcher">Runs the loads.</param>
    /// <param name="source">The frames.</param>
    /// <param name="blockFrames">
    /// How many to load at once: many for a signal map, whose first frame costs as much as dozens.
    /// </param>
    public FrameCache(Dispatcher dispatcher, FrameSource source, int blockFrames)
    {
        this.source = source;
        length = Math.Clamp(MostVoxelsInBlock / source.Field.Area, 1, blockFrames);
        blocks = new Fetcher<int, float[][]>(dispatcher, Blocks, Load);
    }

    public string? Problem => blocks.Problem;

    /// <summary>A frame, or null while it loads. While playing, the block after it is loaded too.</summary>
    public float[]? Get(int frame, bool playing)
    {
        float[]? pixels = blocks.Get(frame / length)?[frame % length];
        if (playing && pixels is not null)
        {
            blocks.Prepare(((frame / length) + 1) * length < source.Frames ? (frame / length) + 1 : 0);
        }

        return pixels;
    }

    private float[][] Load(int block)
    {
        Box box = new Box(block * length, length, source.Field).Intersect(source.Bounds);
        float[][] frames = new float[box.Frames][];
        int bands = Math.Min(Environment.ProcessorCount, 4);
        int rows = ((source.Height - 1) / bands) + 1;
        for (int index = 0; index < frames.Length; index++)
        {
            frames[index] = new float[source.Field.Area];
        }

        ParallelLoop.For(((source.Height - 1) / rows) + 1, bands, band =>
        {
            Region region = new Region(band * rows, 0, rows, source.Width).Intersect(source.Field);
            source.Scan(box with { Region = region }, (frame, pixels) =>
                pixels.CopyTo(frames[frame - box.Start].AsSpan(region.Top * source.Width)));
        }, null, default);
        return frames;
    }
}
