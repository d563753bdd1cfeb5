namespace AstroBeats.Imaging;

/// <summary>
/// A small box of a movie held in pooled memory, for work on one event. Frames and pixels count from its corner.
/// </summary>
public sealed class Clip : IDisposable
{
    private readonly Scratch frames;

    /// <summary>Reads a box that lies inside the source and is not empty.</summary>
    public Clip(FrameSource source, Box box)
    {
        Box = box;
        frames = new Scratch(box.Region.Area, box.Frames);
        source.Scan(box, (frame, pixels) => pixels.CopyTo(frames[frame - box.Start]));
    }

    /// <summary>Where it is in the movie.</summary>
    public Box Box { get; }

    /// <summary>The pixels of one frame.</summary>
    public Span<float> this[int frame] => frames[frame];

    /// <summary>The mean of some pixels on each frame.</summary>
    public float[] Trace(ReadOnlySpan<int> pixels)
    {
        float[] trace = new float[Box.Frames];
        for (int frame = 0; frame < trace.Length; frame++)
        {
            ReadOnlySpan<float> values = frames[frame];
            double sum = 0;
            foreach (int pixel in pixels)
            {
                sum += values[pixel];
            }

            trace[frame] = (float)(sum / pixels.Length);
        }

        return trace;
    }

    /// <summary>The sum of all frames, each times its weight.</summary>
    public float[] Combine(ReadOnlySpan<float> weights)
    {
        int[] offsets = new int[Box.Frames];
        float[] used = new float[Box.Frames];
        float[] image = new float[Box.Region.Area];
        int count = 0;
        for (int frame = 0; frame < offsets.Length; frame++)
        {
            if (weights[frame] != 0)
            {
                offsets[count] = frames.OffsetOf(frame);
                used[count] = weights[frame];
                count++;
            }
        }

        WeightedSum.Compute(frames.All, offsets.AsSpan(0, count), used, image);
        return image;
    }

    /// <summary>The mean of the frames from <paramref name="start"/> up to <paramref name="end"/>, at least one.</summary>
    public float[] Mean(int start, int end)
    {
        float[] weights = new float[Box.Frames];
        weights.AsSpan(start..end).Fill(1f / (end - start));
        return Combine(weights);
    }

    /// <summary>The typical standard deviation of some pixels from frame to frame.</summary>
    /// <remarks>
    /// A clip is mostly event, so <see cref="PixelNoise"/> would count its decay as noise. Second differences cancel a smooth
    /// decay, and for white noise their deviation is √6 σ.
    /// </remarks>
    public float Noise(ReadOnlySpan<int> pixels)
    {
        const int MostPixels = 16;
        int[] chosen = Tiles.Spread(pixels.Length, MostPixels);
        float[] bends = new float[chosen.Length * Math.Max(0, Box.Frames - 2)];
        int count = 0;
        for (int frame = 2; frame < Box.Frames; frame++)
        {
            ReadOnlySpan<float> a = frames[frame - 2];
            ReadOnlySpan<float> b = frames[frame - 1];
            ReadOnlySpan<float> c = frames[frame];
            foreach (int k in chosen)
            {
                bends[count++] = Math.Abs(a[pixels[k]] - (2 * b[pixels[k]]) + c[pixels[k]]);
            }
        }

        return Robust.Median(bends) * Robust.MadToSigma / MathF.Sqrt(6);
    }

    /// <summary>Returns the memory to the pool.</summary>
    public void Dispose() => frames.Dispose();
}
