using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Results;

/// <summary>
/// <c>labels.tif</c>: one page a frame, each pixel its event's id. A pixel that several events share goes to the one
/// whose peak is nearest in time, then in space, so that an event is whole on its own peak frame where possible.
/// </summary>
internal static class LabelStack
{
    public static void Write(Stream stream, Events events, Box bounds, Calibration? scale, CancellationToken cancellation)
    {
        var height = bounds.Region.Height;
        var width = bounds.Region.Width;
        bool wide = events.Count > ushort.MaxValue;
        SampleType type = wide ? TiffStackWriter.UInt32 : TiffStackWriter.UInt16;
        using var tiff = new TiffStackWriter(
            stream,
            bounds.Frames,
            height,
            width,
            type,
            scale,
            compress: true,
            Math.Max(1, events.Count));
        var (starts, pixels, ids) = ByFrame(events, bounds.Frames, width);
        byte[] page = new byte[height * width * type.Bytes];
        bool[] usedRows = new bool[height];
        for (int frame = 0; frame < bounds.Frames; frame++)
        {
            cancellation.ThrowIfCancellationRequested();
            Range range = starts[frame]..starts[frame + 1];
            Paint(page, wide, events, frame, width, pixels.AsSpan(range), ids.AsSpan(range), usedRows);
            tiff.Write(page, usedRows);
            for (int y = 0; y < height; y++)
            {
                if (usedRows[y])
                {
                    usedRows[y] = false;
                    Array.Clear(page, y * width * type.Bytes, width * type.Bytes);
                }
            }
        }
    }

    /// <summary>The voxels of each id, from a stack of any sample type that must be of the given size.</summary>
    public static Dictionary<int, List<Voxel>> Read(string path, Box bounds, CancellationToken cancellation)
    {
        using MovieFile stack = MovieOpener.OpenSequential(path, new MovieSelection(), []);
        if (stack.Bounds != bounds)
        {
            throw new InputException(
                path,
                $"It has {stack.Frames} frames of {stack.Width}×{stack.Height} pixels, " +
                $"and the movie has {bounds.Frames} of {bounds.Region.Width}×{bounds.Region.Height}.",
                "Use the label stack of this movie.");
        }

        var masks = new Dictionary<int, List<Voxel>>();
        stack.Scan(bounds, (frame, pixels) =>
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(pixels);
            for (int at = 0; bits[at..].IndexOfAnyExcept(0) is >= 0 and int gap; at++)
            {
                at += gap;
                if (pixels[at] >= 1)
                {
                    ref List<Voxel>? mask = ref CollectionsMarshal.GetValueRefOrAddDefault(masks, (int)pixels[at], out _);
                    (mask ??= []).Add(new Voxel(frame, at / stack.Width, at % stack.Width));
                }
            }
        });
        return masks;
    }

    // A counting sort, as an event's voxels come in any order.
    private static (int[] Starts, int[] Pixels, int[] Ids) ByFrame(Events events, int frames, int width)
    {
        int[] starts = new int[frames + 2];
        foreach (Transient transient in events)
        {
            foreach (Voxel voxel in transient.Voxels.Span)
            {
                starts[voxel.Frame + 2]++;
            }
        }

        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        int[] pixels = new int[starts[^1]];
        int[] ids = new int[starts[^1]];
        foreach (Transient transient in events)
        {
            foreach (Voxel voxel in transient.Voxels.Span)
            {
                int slot = starts[voxel.Frame + 1]++;
                pixels[slot] = (voxel.Y * width) + voxel.X;
                ids[slot] = transient.Id;
            }
        }

        return (starts, pixels, ids);
    }

    private static void Paint(
        Span<byte> page,
        bool wide,
        Events events,
        int frame,
        int width,
        ReadOnlySpan<int> pixels,
        ReadOnlySpan<int> ids,
        bool[] usedRows)
    {
        Span<ushort> shorts = MemoryMarshal.Cast<byte, ushort>(page);
        Span<int> longs = MemoryMarshal.Cast<byte, int>(page);
        for (int i = 0; i < pixels.Length; i++)
        {
            int pixel = pixels[i];
            int y = pixel / width;
            int holder = wide ? longs[pixel] : shorts[pixel];
            usedRows[y] = true;
            if (holder != 0 && !IsNearer(events[ids[i] - 1].Peak, events[holder - 1].Peak, new Voxel(frame, y, pixel % width)))
            {
                continue;
            }

            if (wide)
            {
                longs[pixel] = ids[i];
            }
            else
            {
                shorts[pixel] = (ushort)ids[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsNearer(Voxel peak, Voxel rival, Voxel voxel)
    {
        long Square(Voxel other) =>
            Math.BigMul(other.Y - voxel.Y, other.Y - voxel.Y) + Math.BigMul(other.X - voxel.X, other.X - voxel.X);
        int lead = Math.Abs(rival.Frame - voxel.Frame) - Math.Abs(peak.Frame - voxel.Frame);
        return lead != 0 ? lead > 0 : Square(peak) < Square(rival);
    }
}
