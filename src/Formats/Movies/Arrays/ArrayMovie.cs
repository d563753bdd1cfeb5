using System.Buffers;

namespace AstroBeats.Formats;

/// <summary>
/// An array as a movie. Frames that are stored together, in chunks or with time last, are read a block at a time.
/// </summary>
internal sealed class ArrayMovie : StoredMovie
{
    private const int BlockBytes = 32 << 20;

    private readonly Lock gate = new();
    private readonly StoredArray array;
    private readonly ArrayAxes axes;
    private readonly long[] strides;
    private readonly int time, blockFrames = 1;

    public ArrayMovie(StoredArray array, ArrayAxes axes, Findings findings)
        : base(axes.Frames, axes.Height, axes.Width, findings.ToInfo(array.Type), findings)
    {
        (this.array, this.axes, strides) = (array, axes, StoredArray.Strides(array.Shape));
        ReadsRegionsCheaply = array.Plain is not null && strides[axes.X] <= 4 && strides[axes.Y] == strides[axes.X] * Width;
        int[] first = Locate(0), last = Locate(Frames - 1);
        List<int> moving = [.. Enumerable.Range(0, first.Length).Where(axis => first[axis] != last[axis])];
        if (moving is [int only] && array.Shape[only] == Frames && !ReadsRegionsCheaply)
        {
            int together = array.Chunk?[only] ?? (only > Math.Min(axes.Y, axes.X) ? Frames : 1);
            int fitting = BlockBytes / (Field.Area * array.Type.Bytes);
            (time, blockFrames) = (only, Math.Clamp(Math.Min(together, fitting), 1, Frames));
        }
    }

    public override bool ReadsRegionsCheaply { get; }

    public override (int Start, int Count) BlockOf(int frame)
    {
        int start = frame - (frame % blockFrames);
        return (start, Math.Min(blockFrames, Frames - start));
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        if (ReadsRegionsCheaply)
        {
            ReadPlain(frame, region, pixels);
        }
        else
        {
            ReadBlock(new Box(frame, 1, region), pixels, (_, _) => { });
        }
    }

    public override void Scan(Box box, FrameVisitor visit)
    {
        if (blockFrames == 1)
        {
            base.Scan(box, visit);
            return;
        }

        float[] pixels = ArrayPool<float>.Shared.Rent(box.Region.Area);
        for (int start = BlockOf(box.Start).Start; start < box.End; start += blockFrames)
        {
            ReadBlock(new Box(start, blockFrames, Field).Intersect(box), pixels, visit);
        }

        ArrayPool<float>.Shared.Return(pixels);
    }

    /// <summary>Arrays are often made at their full size first, so a recording that stopped early ends in blank frames.</summary>
    public ArrayMovie WarnOfBlankEnd()
    {
        // One row settles it for nearly every movie, and spares decoding a frame's worth of chunks.
        var row = new Region(Height / 2, 0, 1, Width);
        if (Frames > 1 && IsBlank(Frames - 1, row) && IsBlank(Frames - 1, Field) && !IsBlank(0, Field))
        {
            Findings.Warnings.Add(
                "Its last frame is blank, as when a recording stops early. Leave blank frames out with --frames.");
        }

        return this;
    }

    private bool IsBlank(int frame, Region region) =>
        Read(new Box(frame, 1, region)) is var pixels && !pixels.AsSpan().ContainsAnyExcept(pixels[0]);

    private void ReadBlock(Box box, Span<float> pixels, FrameVisitor visit)
    {
        Region region = box.Region;
        int[] start = Locate(box.Start), sizes = Array.ConvertAll(start, _ => 1);
        sizes[time] = box.Frames;
        (start[axes.Y], start[axes.X], sizes[axes.Y], sizes[axes.X]) = (region.Top, region.Left, region.Height, region.Width);
        int[] steps = Array.ConvertAll(StoredArray.Strides(sizes), step => (int)step);
        int size = (int)box.Volume * array.Type.Bytes;
        byte[] block = ArrayPool<byte>.Shared.Rent(size);
        lock (gate)
        {
            array.Read(start, sizes, block.AsSpan(0, size));
        }

        for (int frame = 0; frame < box.Frames; frame++)
        {
            for (int row = 0; row < region.Height; row++)
            {
                int first = (frame * steps[time]) + (row * steps[axes.Y]);
                Samples.Convert(array.Type, block, first, steps[axes.X], pixels.Slice(row * region.Width, region.Width));
            }

            visit(box.Start + frame, pixels[..region.Area]);
        }

        ArrayPool<byte>.Shared.Return(block);
    }

    private void ReadPlain(int frame, Region region, Span<float> pixels)
    {
        Span<int> coordinates = stackalloc int[strides.Length];
        axes.Locate(frame, coordinates);
        long first = 0;
        for (int axis = 0; axis < strides.Length; axis++)
        {
            first += coordinates[axis] * strides[axis];
        }

        var (file, offset) = array.Plain!.Value;
        int step = (int)strides[axes.X], sample = (int)(first % step), size = array.Type.Bytes;
        new Raster(array.Type, Width * step * size, step).Read(file, offset + ((first - sample) * size), sample, region, pixels);
    }

    private int[] Locate(int frame)
    {
        int[] coordinates = new int[strides.Length];
        axes.Locate(frame, coordinates);
        return coordinates;
    }
}
