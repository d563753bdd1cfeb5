namespace AstroBeats.Imaging;

/// <summary>Images that summarise a movie over time, and traces that summarise it over space.</summary>
public static class Projection
{
    /// <summary>The mean of each frame inside a mask, or over all of it; 0 for an empty mask.</summary>
    public static double[] FrameMeans(StageContext context, FrameSource source, DendriteMask? mask = null)
    {
        const int FramesPerTask = 32;
        float[] weights = [.. Enumerable.Range(0, source.Field.Area).Select(pixel => mask?.Pixels[pixel] == false ? 0f : 1)];
        int area = Math.Max(1, mask?.Area ?? weights.Length);
        double[] means = new double[source.Frames];
        Box[] runs = Tiles.Bands(source, source.Height, FramesPerTask);
        context.For(runs.Length, index =>
            source.Scan(runs[index], (frame, pixels) => means[frame] = Reductions.Dot(pixels, weights) / area));
        return means;
    }

    /// <summary>Each pixel's mean over all frames.</summary>
    public static float[] Mean(StageContext context, FrameSource source)
    {
        const int Run = 64;
        const int RowsPerBand = 32;
        float[] mean = new float[source.Field.Area];
        Box[] bands = Tiles.Bands(source, RowsPerBand, source.Frames);
        context.For(bands.Length, index =>
        {
            // Short runs are summed apart, so that a long movie's total does not swallow each new frame.
            Region band = bands[index].Region;
            using var sum = new Scratch(band.Area);
            sum.Span.Clear();
            source.Scan(bands[index], (frame, pixels) =>
            {
                Rows.Add(pixels, 1, sum.Span);
                if (frame % Run == Run - 1 || frame == source.Frames - 1)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    Rows.Add(sum.Span, 1f / source.Frames, mean.AsSpan(band.Top * band.Width, band.Area));
                    sum.Span.Clear();
                }
            });
        });
        return mean;
    }

    /// <summary>Each pixel's median over the given frames.</summary>
    public static float[] Median(StageContext context, FrameSource source, IReadOnlyList<int> frames)
    {
        const int VoxelsPerBand = 1 << 20;
        float[] median = new float[source.Field.Area];
        Box[] bands = Tiles.Bands(source, Math.Max(1, VoxelsPerBand / frames.Count / source.Width), source.Frames);
        context.For(bands.Length, index =>
        {
            Region band = bands[index].Region;
            using var stack = new Scratch(band.Area, frames.Count);
            for (int i = 0; i < frames.Count; i++)
            {
                source.Read(frames[i], band, stack[i]);
            }

            StackMedian.Compute(stack, Enumerable.Range(0, frames.Count), median.AsSpan(band.Top * band.Width, band.Area));
        });
        return median;
    }
}
