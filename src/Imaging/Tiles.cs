namespace AstroBeats.Imaging;

/// <summary>Cuts a movie into pieces for the parallel loop.</summary>
public static class Tiles
{
    /// <summary>
    /// Full-width bands of at most <paramref name="rows"/> rows and <paramref name="frames"/> frames that cover the source,
    /// earliest frames first. Whole rows are what files store together.
    /// </summary>
    public static Box[] Bands(FrameSource source, int rows, int frames)
    {
        var bands = new List<Box>();
        for (int start = 0; start < source.Frames; start += Math.Min(frames, source.Frames))
        {
            for (int top = 0; top < source.Height; top += Math.Min(rows, source.Height))
            {
                var region = new Region(top, 0, Math.Min(rows, source.Height - top), source.Width);
                bands.Add(new Box(start, Math.Min(frames, source.Frames - start), region));
            }
        }

        return [.. bands];
    }

    /// <summary>At most <paramref name="most"/> indices spread evenly over 0 to <paramref name="count"/> − 1.</summary>
    public static int[] Spread(int count, int most)
    {
        int[] indices = new int[Math.Min(count, most)];
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = (int)((i + 0.5) * count / indices.Length);
        }

        return indices;
    }

    /// <summary>Copies the pixels of <paramref name="part"/> out of a buffer that holds <paramref name="whole"/>.</summary>
    public static void Crop(ReadOnlySpan<float> pixels, Region whole, Region part, Span<float> target)
    {
        for (int row = 0; row < part.Height; row++)
        {
            pixels.Slice(whole.IndexOf(part.Top + row, part.Left), part.Width).CopyTo(target[(row * part.Width)..]);
        }
    }
}
