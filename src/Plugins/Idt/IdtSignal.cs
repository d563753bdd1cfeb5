using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Each dendrite pixel's rise over its resting level, in units of its baseline deviation; 0 elsewhere.</summary>
internal sealed class IdtSignal : SignalMap
{
    private const int MostTimePoints = 1024;
    private const int PixelsPerBand = 4096;

    // Time points this many deviations above the mean are dropped, until the deviation moves by less than the tolerance.
    private const double Clip = 3;
    private const double Tolerance = 0.01;

    private readonly Movie residual;
    private readonly float[] means;
    private readonly float[] inverseDeviations;

    public IdtSignal(StageContext context, Movie movie, DendriteMask background, DendriteMask dendrites, int baselineFrames)
        : base(movie)
    {
        var lessBackground = new LevelledMovie(movie, Projection.FrameMeans(context, movie, background));
        residual = new RestingResidual(lessBackground, baselineFrames);
        means = new float[Field.Area];
        inverseDeviations = new float[Field.Area];
        Box[] bands = Tiles.Bands(movie, Math.Max(1, PixelsPerBand / Width), Frames);
        context.For(bands.Length, index => MeasureBaseline(bands[index], dendrites));
    }

    /// <summary>The mean and standard deviation of a trace once its brightest time points are dropped.</summary>
    /// <remarks>The published method names this estimator, which is why it is not <see cref="PixelNoise"/>.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Deviation) Converge(ReadOnlySpan<float> trace)
    {
        double limit = double.PositiveInfinity;
        double previous = double.PositiveInfinity;
        while (true)
        {
            double count = 0;
            double sum = 0;
            double squares = 0;
            foreach (double value in trace)
            {
                if (value <= limit)
                {
                    count++;
                    sum += value;
                    squares += value * value;
                }
            }

            double mean = sum / count;
            double deviation = Math.Sqrt(Math.Max(0, (squares / count) - (mean * mean)));
            if (!(deviation > 0 && deviation < previous * (1 - Tolerance)))
            {
                return (mean, deviation);
            }

            limit = mean + (Clip * deviation);
            previous = deviation;
        }
    }

    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    public override void Scan(Box box, FrameVisitor visit) => residual.Scan(box, (frame, pixels) =>
    {
        Region region = box.Region;
        for (int y = region.Top; y < region.Bottom; y++)
        {
            Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
            Rows.Add(means.AsSpan(Field.IndexOf(y, region.Left)), -1, row);
            Rows.Multiply(row, inverseDeviations.AsSpan(Field.IndexOf(y, region.Left)), row);
        }

        visit(frame, pixels);
    });

    private void MeasureBaseline(Box band, DendriteMask dendrites)
    {
        int first = band.Region.Top * Width;
        int every = (Frames + MostTimePoints - 1) / MostTimePoints;
        int[] inside = [.. Enumerable.Range(0, band.Region.Area).Where(pixel => dendrites.Pixels[first + pixel])];
        if (inside.Length == 0)
        {
            return;
        }

        using var traces = new Scratch((Frames + every - 1) / every, inside.Length);
        residual.Scan(band, (frame, pixels) =>
        {
            Span<float> column = traces.All[(frame / every)..];
            for (int i = 0; i < inside.Length && frame % every == 0; i++)
            {
                column[i * traces.Stride] = pixels[inside[i]];
            }
        });
        for (int i = 0; i < inside.Length; i++)
        {
            var (mean, deviation) = Converge(traces[i]);
            means[first + inside[i]] = (float)mean;
            inverseDeviations[first + inside[i]] = deviation > 0 ? (float)(1 / deviation) : 0;
        }
    }
}
