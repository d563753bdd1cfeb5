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
    private readonly Rescaling? rescaling;
    private readonly int timeAxis;
    private readonly int blockFrames = 1;

    public ArrayMovie(StoredArray array, ArrayAxes axes, Findings findings, Rescaling? rescaling = null)
        : base(axes.Frames, axes.Height, axes.Width, findings.ToInfo(rescaling?.NameFor(array.Type) ?? array.Type.Name), findings)
    {
        this.array = array;
        this.axes = axes;
        this.rescaling = rescaling;
        strides = StoredArray.Strides(array.Shape);
        ReadsRegionsCheaply = array.Plain is not null && strides[axes.Y] == strides[axes.X] * Width
            && strides[axes.X] <= short.MaxValue && PlainRaster.IsCheap;
        int[] first = axes.Locate(0);
        int[] last = axes.Locate(Frames - 1);
        List<int> moving = [.. Enumerable.Range(0, first.Length).Where(axis => first[axis] != last[axis])];
        if (moving is [int only] && array.Shape[only] == Frames && !ReadsRegionsCheaply)
        {
            int together = array.Chunk?[only] ?? (only > Math.Min(axes.Y, axes.X) ? Frames : 1);
            int fitting = BlockBytes / (Field.Area * array.Type.Bytes);
            timeAxis = only;
            blockFrames = Math.Clamp(Math.Min(together, fitting), 1, Frames);
        }
    }

    public override bool ReadsRegionsCheaply { get; }

    private Raster PlainRaster => new(array.Type, (int)(strides[axes.Y] * array.Type.Bytes), (int)strides[axes.X]);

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

    /// <summary>Warns of what an array's values give away and its shape does not.</summary>
    public ArrayMovie CheckContent()
    {
        // Arrays are often made at their full size first, so a recording that stopped early ends in blank frames.
        // One row settles it for nearly every movie, and spares decoding a frame's worth of chunks.
        var row = new Region(Height / 2, 0, 1, Width);
        if (Frames > 1 && IsBlank(Frames - 1, row) && IsBlank(Frames - 1, Field) && !IsBlank(0, Field))
        {
            Findings.Warnings.Add(
                "Its last frame is blank, as when a recording stops early. Leave blank frames out with --frames.");
        }

        if (axes.GuessedShape is { } shape && (axes.SuggestsTimeLast || TimeLast.IsLikely(this)))
        {
            Findings.Warnings.Add($"Its shape {shape} is read as frames × rows × columns. If time is last, give --axes YXT.");
        }

        return this;
    }

    private bool IsBlank(int frame, Region region) =>
        Read(new Box(frame, 1, region)) is var pixels && !pixels.AsSpan().ContainsAnyExcept(pixels[0]);

    private void ReadBlock(Box box, Span<float> pixels, FrameVisitor visit)
    {
        Region region = box.Region;
        int[] start = axes.Locate(box.Start);
        start[axes.Y] = region.Top;
        start[axes.X] = region.Left;
        int[] sizes = Array.ConvertAll(start, _ => 1);
        sizes[timeAxis] = box.Frames;
        sizes[axes.Y] = region.Height;
        sizes[axes.X] = region.Width;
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
                int first = (frame * steps[timeAxis]) + (row * steps[axes.Y]);
                array.Type.Convert(block, first, steps[axes.X], pixels.Slice(row * region.Width, region.Width));
            }

            rescaling?.Apply(pixels[..region.Area]);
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
        int sample = (int)(first % strides[axes.X]);
        PlainRaster.Read(file, offset + ((first - sample) * array.Type.Bytes), sample, region, pixels);
        rescaling?.Apply(pixels[..region.Area]);
    }
}
