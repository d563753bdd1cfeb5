using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// One tile of the signal in memory. A voxel is an index: its frame in the tile times the area, plus its pixel.
/// </summary>
internal sealed class ActiveVolume
{
    /// <summary>
    /// The owner of an active voxel that no super-voxel has taken. Inactive voxels have 0; super-voxels count from 1.
    /// </summary>
    public const int Free = -1;

    /// <summary>The neighbours that share an edge with a pixel.</summary>
    public const int Sides = 4;

    private Box box;

    public ActiveVolume(long capacity)
    {
        if (capacity > Array.MaxLength)
        {
            throw new InputException(
                "Aqua.Block", "A block of this many frames does not fit in memory.", "Shorten it, or Aqua.Reach.");
        }

        Values = new float[capacity];
        Owners = new int[capacity];
    }

    public float[] Values { get; }

    public int[] Owners { get; }

    public int Frames => box.Frames;

    public int Width => box.Region.Width;

    public int Area => box.Region.Area;

    /// <summary>The active voxels that are local maxima of the smoothed signal, brightest first.</summary>
    public int[] Seeds { get; private set; } = [];

    public void Load(StageContext context, AquaSignal signal, Box tile, int block, Aqua stage)
    {
        box = tile;
        var peaks = new List<int>[Frames];
        ParallelLoop.For(Frames, context.Threads, frame =>
        {
            Span<float> pixels = Values.AsSpan(frame * Area, Area);
            signal.Read(tile.Start + frame, tile.Region, block, pixels);
            peaks[frame] = Activate(frame, ConnectedComponents.Patches(pixels, Width, stage.Threshold, stage.MinSize));
        }, null, context.Cancellation);
        Seeds = [.. peaks.SelectMany(indices => indices).Where(IsPeakInTime).OrderByDescending(LocalMean)];
    }

    public Voxel VoxelAt(int index) =>
        new(box.Start + (index / Area), box.Region.Top + (index % Area / Width), box.Region.Left + (index % Width));

    /// <summary>
    /// One of the four pixels, by <paramref name="side"/>, that share an edge with a pixel; -1 outside the tile.
    /// </summary>
    public int Neighbour(int pixel, int side) => side switch
    {
        0 => pixel % Width > 0 ? pixel - 1 : -1,
        1 => pixel % Width < Width - 1 ? pixel + 1 : -1,
        2 => Math.Max(pixel - Width, -1),
        _ => pixel + Width < Area ? pixel + Width : -1,
    };

    /// <summary>The mean of the 3×3 pixels around a voxel, with the tile's edge repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float LocalMean(int index)
    {
        int pixel = index % Area;
        int x = pixel % Width;
        int left = x > 0 ? 1 : 0;
        int right = x < Width - 1 ? 1 : 0;
        float Row(int middle) => Values[middle - left] + Values[middle] + Values[middle + right];
        int above = pixel >= Width ? index - Width : index;
        int below = pixel + Width < Area ? index + Width : index;
        return (Row(above) + Row(index) + Row(below)) / 9;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Activate(int frame, List<int[]> patches)
    {
        int first = frame * Area;
        Owners.AsSpan(first, Area).Clear();
        using var scratch = new Scratch(Area);
        Span<float> smooth = scratch.Span;
        Filter.Smooth(Values.AsSpan(first, Area), box.Region, Filter.TopHat(3), smooth, box.Region);
        var peaks = new List<int>();
        foreach (int pixel in patches.SelectMany(patch => patch))
        {
            Owners[first + pixel] = Free;
            bool highest = true;
            for (int side = 0; side < Sides && highest; side++)
            {
                int near = Neighbour(pixel, side);
                highest = near < 0 || smooth[near] <= smooth[pixel];
            }

            if (highest)
            {
                peaks.Add(first + pixel);
            }
        }

        return peaks;
    }

    private bool IsPeakInTime(int index) =>
        (index < Area || LocalMean(index - Area) <= LocalMean(index))
        && (index / Area == Frames - 1 || LocalMean(index + Area) <= LocalMean(index));
}
