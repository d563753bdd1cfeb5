namespace AstroBeats.Formats;

/// <summary>An array as a movie. Frames that are stored together, in chunks or with time last, are read a block at a time.</summary>
internal sealed class ArrayMovie : StoredMovie
{
    private const int BlockBytes = 64 << 20;

    private readonly Lock gate = new();
    private readonly StoredArray array;
    private readonly ArrayAxes axes;
    private readonly long[] strides;
    private readonly int time = -1, blockFrames = 1;
    private byte[]? block;
    private int blockStart = -1;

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
            (time, blockFrames) = (only, Math.Clamp(BlockBytes / (Field.Area * array.Type.Bytes), 1, Math.Clamp(together, 1, Frames)));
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
            return;
        }

        var (start, count) = BlockOf(frame);
        int[] sizes = [.. Enumerable.Range(0, strides.Length).Select(axis => axis == axes.Y ? Height : axis == axes.X ? Width : axis == time ? count : 1)];
        long[] steps = StoredArray.Strides(sizes);
        lock (gate)
        {
            if (blockStart != start)
            {
                (block, blockStart) = (block ?? new byte[blockFrames * Field.Area * array.Type.Bytes], -1);
                array.Read(Locate(start), sizes, block.AsSpan(0, count * Field.Area * array.Type.Bytes));
                blockStart = start;
            }

            for (int row = 0; row < region.Height; row++)
            {
                long first = (time < 0 ? 0 : (frame - start) * steps[time]) + ((region.Top + row) * steps[axes.Y]) + (region.Left * steps[axes.X]);
                Samples.Convert(array.Type, block, (int)first, (int)steps[axes.X], pixels.Slice(row * region.Width, region.Width));
            }
        }
    }

    /// <summary>Arrays are often made at their full size first, so a recording that stopped early ends in blank frames.</summary>
    public ArrayMovie WarnOfBlankEnd()
    {
        if (Frames > 1 && IsBlank(Frames - 1) && !IsBlank(0))
        {
            Findings.Warnings.Add("Its last frame is blank, as when a recording stops early. Leave blank frames out with --frames.");
        }

        return this;
    }

    private bool IsBlank(int frame) => ReadFrame(frame) is var pixels && !pixels.AsSpan().ContainsAnyExcept(pixels[0]);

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
