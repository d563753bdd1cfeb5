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

    /// <summary>Replaces the frames on which a voxel's place is hidden with what those around them suggest.</summary>
    public void Bridge(BlindSpots blind, Voxel place)
    {
        foreach (var (start, end) in Runs.Where(Box.Frames, frame => blind.Hides(place with { Frame = Box.Start + frame })))
        {
            int before = start > 0 ? start - 1 : end;
            int after = end < Box.Frames ? end : before;
            if (before == Box.Frames)
            {
                return;
            }

            // A rise is kept sudden, where it is first seen, so that the frames before it stay at rest.
            bool falls = Reductions.Sum(frames[after]) < Reductions.Sum(frames[before]);
            for (int frame = start; frame < end; frame++)
            {
                float part = falls ? (frame - start + 1f) / (end - start + 1) : 0;
                Rows.Mix(frames[before], 1 - part, frames[after], part, frames[frame]);
            }
        }
    }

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

    /// <summary>The standard deviation of the <see cref="Trace"/> of some pixels, even where it is full of transients.</summary>
    public float TraceNoise(ReadOnlySpan<int> pixels)
    {
        // Pixels that lie side by side share the signal, so the difference of their traces holds only noise. Noise that
        // they share too is seen in the trace's own bends, up to this many times as much.
        const float MostShared = 2.5f;
        int[] all = pixels.ToArray();
        float[] trace = Trace(all);
        if (all.Length < 2)
        {
            return Pulse.NoiseOf(trace);
        }

        float[] difference = Trace([.. all.Where((_, k) => k % 2 == 0)]);
        Rows.Add(trace, -1, difference);
        float own = Pulse.NoiseOf(difference);
        return Math.Clamp(Pulse.NoiseOf(trace), own, MostShared * own);
    }

    /// <summary>Returns the memory to the pool.</summary>
    public void Dispose() => frames.Dispose();
}
