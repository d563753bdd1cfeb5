using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// The true deviation, skewness and mean of cells' noise, as curves over a rough estimate of its width. One cell has too few
/// photons to show its tail, so cells of about the same width are pooled.
/// </summary>
internal sealed class NoiseShape
{
    private const int MostBlocks = 3, BlockFrames = 50, MostBands = 4, BandCells = 4096;

    // Moments are taken in groups of this many frames. Only the middle half of the groups count, which leaves events out.
    private const int GroupFrames = 12;

    // Noise is a cell's own, so a bend that its eight neighbours share by this many deviations is an event's.
    private const float SharedBend = 4;

    private const int FewestCells = 60;

    // The quantiles of width that part the classes. The darkest and the brightest cells differ most.
    private static readonly double[] ClassEdges = [0.02, 0.06, 0.15, 0.35, 0.55, 0.7, 0.8, 0.88, 0.94, 0.98];

    private readonly float[] roughs;
    private readonly Point[] points;

    private NoiseShape(Point[] points)
    {
        this.points = points;
        roughs = Array.ConvertAll(points, point => point.Rough);
    }

    public static NoiseShape Measure(StageContext context, BinnedMovie cells, float[] rough, BlindSpots blind)
    {
        int rows = Math.Min(cells.Height, Math.Max(8, BandCells / cells.Width));
        int length = Math.Min(cells.Frames, BlockFrames);
        Region[] bands = Array.ConvertAll(
            Starts(cells.Height, rows, MostBands), top => new Region(top, 0, rows, cells.Width));
        float[] sampled = [.. bands.SelectMany(band => rough[(band.Top * band.Width)..(band.Bottom * band.Width)]).Where(r => r > 0)];
        Array.Sort(sampled);
        float[] edges = Edges(sampled);
        Box[] boxes = [.. from start in Starts(cells.Frames, length, MostBlocks) from band in bands select new Box(start, length, band)];
        Tally[] tallies = context.Map(boxes, box => Count(cells, box, rough, edges, blind));

        var points = new List<Point>();
        for (int kind = 0; kind <= edges.Length; kind++)
        {
            float[] members = Array.FindAll(sampled, r => ClassOf(edges, r) == kind);
            Moment[] groups = [.. tallies.Chunk(bands.Length).SelectMany(block => Pool(block, kind)).Where(m => m.Squares > 0)];
            if (members.Length > 0 && groups.Length > 0)
            {
                // A second difference has 1.5 times the variance of its frames, and 0.75 times their third moment.
                float variance = MiddleMean(groups, m => m.Squares / m.Count) / 1.5f;
                float third = MiddleMean(groups, m => m.Cubes / m.Count) / 0.75f;
                float excess = Robust.Median([.. tallies.SelectMany(tally => tally.Excesses[kind])]);
                float skewness = Math.Max(0, third / MathF.Pow(variance, 1.5f));
                float mostExcess = MathF.Sqrt(variance) * skewness / 3;
                points.Add(new Point(members[members.Length / 2], MathF.Sqrt(variance), skewness, Math.Clamp(excess, 0, mostExcess)));
            }
        }

        return new NoiseShape([.. points]);
    }

    /// <summary>The deviation, the skewness, and the mean's excess over the median, of a cell with this rough width.</summary>
    public (float Width, float Skewness, float Excess) At(float rough)
    {
        if (points.Length == 0)
        {
            return (rough, 0, 0);
        }

        int above = ClassOf(roughs, rough);
        Point low = points[Math.Max(0, above - 1)];
        Point high = points[Math.Min(points.Length - 1, above)];
        float part = high.Rough > low.Rough ? (rough - low.Rough) / (high.Rough - low.Rough) : 0;
        float widening = Math.Max(1, float.Lerp(low.Widening, high.Widening, part));
        return (rough * widening, float.Lerp(low.Skewness, high.Skewness, part), rough * float.Lerp(low.Excess, high.Excess, part));
    }

    private static int[] Starts(int whole, int length, int most)
    {
        int count = Math.Min(most, whole / length);
        return [.. Enumerable.Range(0, count).Select(k => count == 1 ? (whole - length) / 2 : k * (whole - length) / (count - 1))];
    }

    private static float[] Edges(float[] sorted)
    {
        var edges = new List<float>();
        int last = 0;
        foreach (int rank in ClassEdges.Select(quantile => (int)(quantile * sorted.Length)))
        {
            if (rank - last >= FewestCells && sorted.Length - rank >= FewestCells)
            {
                edges.Add(sorted[rank]);
                last = rank;
            }
        }

        return [.. edges];
    }

    private static int ClassOf(float[] edges, float rough)
    {
        int kind = 0;
        while (kind < edges.Length && rough >= edges[kind])
        {
            kind++;
        }

        return kind;
    }

    private static IEnumerable<Moment> Pool(Tally[] bands, int kind) => Enumerable.Range(0, bands[0].Moments.Length)
        .Select(group => bands.Select(band => band.Moments[group][kind]).Aggregate((a, b) => a + b));

    private static float MiddleMean(Moment[] groups, Func<Moment, double> value) =>
        (float)groups.Select(value).Order().Skip(groups.Length / 4).SkipLast(groups.Length / 4).Average();

    // All values are in units of each cell's rough width.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Tally Count(BinnedMovie cells, Box box, float[] rough, float[] edges, BlindSpots blind)
    {
        Region band = box.Region;
        float[] widths = rough[(band.Top * band.Width)..(band.Bottom * band.Width)];
        float[] weights = Array.ConvertAll(widths, width => width > 0 ? 1 / width : 0);
        int[] classes = Array.ConvertAll(widths, width => ClassOf(edges, width));
        using Scratch frames = new(band.Area, box.Frames), work = new(band.Area, 2), sums = new(band.Area, 3);
        for (int frame = 0; frame < box.Frames; frame++)
        {
            cells.Read(box.Start + frame, band, frames[frame]);
            Rows.Multiply(frames[frame], weights, frames[frame]);
        }

        var moments = new List<Moment[]>();
        float[] window = Filter.TopHat(3);
        foreach (int[] group in Enumerable.Range(1, Math.Max(0, box.Frames - 2)).Chunk(GroupFrames))
        {
            sums.All.Clear();
            foreach (int frame in group.Where(frame => !blind.HidesFrame(box.Start + frame)))
            {
                Rows.Mix(frames[frame - 1], -0.5f, frames[frame + 1], -0.5f, work[0]);
                Rows.Add(frames[frame], 1, work[0]);
                blind.Clear(box.Start + frame, band, cells.Binning, work[0]);
                Filter.Smooth(work[0], band, window, work[1], band);
                var add = new AddMoments { Bends = work[0], Means = work[1], Counts = sums[0], Squares = sums[1], Cubes = sums[2] };
                Simd.Run(band.Area, add);
            }

            // A mirrored edge would count a cell among its own neighbours.
            var byClass = new Moment[edges.Length + 1];
            for (int i = band.Width; i < band.Area - band.Width; i++)
            {
                byClass[classes[i]] += weights[i] > 0 ? new Moment(sums[0][i], sums[1][i], sums[2][i]) : default;
            }

            moments.Add(byClass);
        }

        StackMedian.Compute(frames, Enumerable.Range(0, box.Frames), work[0]);
        for (int frame = 0; frame < box.Frames; frame++)
        {
            Rows.Add(frames[frame], -1f / box.Frames, work[0]);
        }

        List<float>[] excesses = [.. Enumerable.Range(0, edges.Length + 1).Select(_ => new List<float>())];
        for (int i = 0; i < band.Area; i++)
        {
            if (weights[i] > 0)
            {
                excesses[classes[i]].Add(-work[0][i]);
            }
        }

        return new Tally([.. moments], excesses);
    }

    private readonly record struct Moment(double Count, double Squares, double Cubes)
    {
        public static Moment operator +(Moment a, Moment b) => new(a.Count + b.Count, a.Squares + b.Squares, a.Cubes + b.Cubes);
    }

    private sealed record Tally(Moment[][] Moments, List<float>[] Excesses);

    /// <summary>One class: its median rough width, and in units of that its deviation and its mean's excess.</summary>
    private sealed record Point(float Rough, float Widening, float Skewness, float Excess);

    private ref struct AddMoments : IKernel
    {
        public ReadOnlySpan<float> Bends, Means;
        public Span<float> Counts, Squares, Cubes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            // The sum of eight bends has a variance of 8 × 1.5.
            T bend = T.Load(Bends, index), neighbours = (T.Load(Means, index) * T.Fill(9)) - bend;
            T counts = T.IfGreater(neighbours * neighbours, T.Fill(12 * SharedBend * SharedBend), T.Fill(0), T.Fill(1));
            (T.Load(Counts, index) + counts).Store(Counts, index);
            (T.Load(Squares, index) + (counts * bend * bend)).Store(Squares, index);
            (T.Load(Cubes, index) + (counts * bend * bend * bend)).Store(Cubes, index);
        }
    }
}
