namespace AstroBeats.Imaging;

/// <summary>A movie less each pixel's rolling median, which follows bleaching and slow swells but not a transient.</summary>
public sealed class RestingResidual : Movie
{
    // A long window is sampled, and medians are taken a few times a window and interpolated: the cost is then fixed.
    private const int MostSamples = 31;
    private const int MediansPerWindow = 6;

    // At the movie's ends the window shrinks to a third of its samples.
    private const int MostNarrowing = 3;

    private readonly Movie source;
    private readonly int framesPerSample;
    private readonly int samplesPerWindow;
    private readonly int framesPerMedian;

    /// <summary>The rise of <paramref name="source"/> over its median in a window of that many frames.</summary>
    public RestingResidual(Movie source, int window)
        : base(source.Frames, source.Height, source.Width)
    {
        this.source = source;
        window = Math.Clamp(window, 1, Frames);
        framesPerSample = (window + MostSamples - 1) / MostSamples;
        samplesPerWindow = window / framesPerSample;
        framesPerMedian = framesPerSample * Math.Max(1, samplesPerWindow / MediansPerWindow);
    }

    /// <inheritdoc/>
    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    /// <inheritdoc/>
    public override void Scan(Box box, FrameVisitor visit)
    {
        using var ring = new Scratch(box.Region.Area, samplesPerWindow);
        using var medians = new Scratch(box.Region.Area, 2);
        int nextSample = 0;
        int nextMedian = box.Start / framesPerMedian;
        source.Scan(box, (frame, pixels) =>
        {
            int before = frame / framesPerMedian;
            for (; nextMedian <= before + 1; nextMedian++)
            {
                var (first, count) = SamplesOf(nextMedian);
                for (nextSample = Math.Max(nextSample, first); nextSample < first + count; nextSample++)
                {
                    source.Read(nextSample * framesPerSample, box.Region, ring[nextSample]);
                }

                StackMedian.Compute(ring, Enumerable.Range(first, count), medians[nextMedian]);
            }

            float share = (float)(frame % framesPerMedian) / framesPerMedian;
            Rows.Add(medians[before], share - 1, pixels);
            Rows.Add(medians[before + 1], -share, pixels);
            visit(frame, pixels);
        });
    }

    // The window narrows towards the movie's ends to stay centred. An off-centre median lags behind bleaching,
    // and the first frames would then look like a rise.
    private (int First, int Count) SamplesOf(int median)
    {
        int available = ((Frames - 1) / framesPerSample) + 1;
        int centre = median * framesPerMedian / framesPerSample;
        int centred = (2 * Math.Min(centre, available - 1 - centre)) + 1;
        int fewest = (samplesPerWindow / MostNarrowing) | 1;
        int count = Math.Clamp(centred, fewest, samplesPerWindow);
        return (Math.Clamp(centre - (count / 2), 0, available - count), count);
    }
}
