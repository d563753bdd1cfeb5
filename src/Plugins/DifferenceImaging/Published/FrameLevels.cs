namespace AstroBeats.Plugins;

/// <summary>The brightness of the dendrites or of the background: on each frame, and in the mean image.</summary>
internal sealed record Level(float[] Frames, float InMeanImage);

/// <summary>A movie's mean image, with the dendrites' mean and the background's median on each frame.</summary>
internal sealed record FrameLevels(float[] MeanImage, Level Foreground, Level Background)
{
    private const int BlockFrames = 128;
    private const int BandRows = 32;

    public static FrameLevels Measure(StageContext context, Movie movie, DendriteMask mask, int mostSamples)
    {
        float[] weights = new float[movie.Field.Area];
        float[] mean = new float[movie.Field.Area];
        int[] background = new int[mask.Pixels.Length - mask.Area];
        for (int i = 0, count = 0; i < weights.Length; i++)
        {
            if (mask.Pixels[i])
            {
                weights[i] = 1f / mask.Area;
            }
            else
            {
                background[count++] = i;
            }
        }

        int[] samples = Array.ConvertAll(Tiles.Spread(background.Length, mostSamples), i => background[i]);
        float[] foregrounds = new float[movie.Frames];
        float[] backgrounds = new float[movie.Frames];
        Box[] bands = Tiles.Bands(movie, BandRows, movie.Frames);
        double[] bandSums = new double[BlockFrames * bands.Length];
        using var sampled = new Scratch(samples.Length, BlockFrames);
        for (int start = 0; start < movie.Frames; start += BlockFrames)
        {
            int first = start;
            int frames = Math.Min(BlockFrames, movie.Frames - start);
            ParallelLoop.For(bands.Length, context.Threads, MeasureBand, null, context.Cancellation);
            ParallelLoop.For(frames, context.Threads, FinishFrame, null, context.Cancellation);
            context.ReportProgress((double)(first + frames) / movie.Frames);

            void MeasureBand(int band)
            {
                Region region = bands[band].Region;
                int offset = region.Top * region.Width;
                using var sum = new Scratch(region.Area);
                sum.Span.Clear();
                movie.Scan(new Box(first, frames, region), (frame, pixels) =>
                {
                    Rows.Add(pixels, 1, sum.Span);
                    bandSums[((frame - first) * bands.Length) + band] = Reductions.Dot(pixels, weights.AsSpan(offset));
                    Sampling.Gather(pixels, offset, samples, sampled[frame]);
                });
                Rows.Add(sum.Span, 1f / movie.Frames, mean.AsSpan(offset, region.Area));
            }

            void FinishFrame(int index)
            {
                foregrounds[first + index] = (float)bandSums.Skip(index * bands.Length).Take(bands.Length).Sum();
                backgrounds[first + index] = Robust.Median(sampled[first + index]);
            }
        }

        Sampling.Gather(mean, 0, samples, sampled.Span);
        return new FrameLevels(
            mean,
            Foreground: new Level(foregrounds, (float)Reductions.Dot(mean, weights)),
            Background: new Level(backgrounds, Robust.Median(sampled.Span)));
    }
}
