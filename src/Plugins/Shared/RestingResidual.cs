namespace AstroBeats.Plugins;

/// <summary>A movie less each pixel's rolling median, which follows bleaching and slow swells but not a transient.</summary>
internal sealed class RestingResidual : Movie
{
    // A long window is sampled, and medians are taken a few times a window and interpolated: the cost is then fixed.
    private const int MostSamples = 31, MediansPerWindow = 6;

    private readonly Movie source;
    private readonly int stride, samples, spacing;

    public RestingResidual(Movie source, int window)
        : base(source.Frames, source.Height, source.Width)
    {
        this.source = source;
        window = Math.Clamp(window, 1, Frames);
        stride = (window + MostSamples - 1) / MostSamples;
        samples = window / stride;
        spacing = stride * Math.Max(1, samples / MediansPerWindow);
    }

    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    public override void Scan(Box box, FrameVisitor visit)
    {
        using var ring = new Scratch(box.Region.Area, samples);
        using var medians = new Scratch(box.Region.Area, 2);
        int nextSample = 0, nextMedian = box.Start / spacing, available = ((Frames - 1) / stride) + 1;
        source.Scan(box, (frame, pixels) =>
        {
            int before = frame / spacing;
            for (; nextMedian <= before + 1; nextMedian++)
            {
                // The window narrows towards the movie's ends: held wide, it would lag, and leave a slope's end as a rise.
                int centre = nextMedian * spacing / stride;
                int count = Math.Clamp((2 * Math.Min(centre, available - 1 - centre)) + 1, (samples / 3) | 1, samples);
                int first = Math.Clamp(centre - (count / 2), 0, available - count);
                for (nextSample = Math.Max(nextSample, first); nextSample < first + count; nextSample++)
                {
                    source.Read(nextSample * stride, box.Region, ring[nextSample]);
                }

                StackMedian.Compute(ring, Enumerable.Range(first, count), medians[nextMedian]);
            }

            float share = (float)(frame % spacing) / spacing;
            Rows.Add(medians[before], share - 1, pixels);
            Rows.Add(medians[before + 1], -share, pixels);
            visit(frame, pixels);
        });
    }
}
