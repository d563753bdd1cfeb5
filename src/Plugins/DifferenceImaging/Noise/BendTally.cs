using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>How many bends were counted, and the sums of their squares and cubes.</summary>
internal readonly record struct Moment(double Count, double Squares, double Cubes)
{
    public static Moment operator +(Moment a, Moment b) => new(a.Count + b.Count, a.Squares + b.Squares, a.Cubes + b.Cubes);
}

/// <summary>
/// The noise in a box of cells, in units of each cell's rough width. It is taken from bends: a frame less the mean of its
/// neighbours in time, which slow changes do not reach.
/// </summary>
/// <param name="Moments">The bends' moments for each group of frames and each class of cells.</param>
/// <param name="Excesses">For each class, how far each cell's mean lies above its median.</param>
internal sealed record BendTally(Moment[][] Moments, List<float>[] Excesses)
{
    /// <summary>A bend's moments over those of one frame.</summary>
    public const float BendVariance = 1.5f;
    public const float BendThirdMoment = 0.75f;

    private const int GroupFrames = 12;

    // Noise is a cell's own, so a bend that its eight neighbours share by this many deviations is an event's.
    private const float SharedBend = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BendTally Of(BinnedMovie cells, Box box, float[] rough, float[] edges, BlindSpots blind)
    {
        Region band = box.Region;
        float[] widths = rough[(band.Top * band.Width)..(band.Bottom * band.Width)];
        float[] weights = Array.ConvertAll(widths, width => width > 0 ? 1 / width : 0);
        int[] classes = Array.ConvertAll(widths, width => NoiseShape.ClassOf(edges, width));
        using Scratch frames = new(band.Area, box.Frames);
        using Scratch work = new(band.Area, 2);
        using Scratch sums = new(band.Area, 3);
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
                var add =
                    new AddMoments { Bends = work[0], Means = work[1], Counts = sums[0], Squares = sums[1], Cubes = sums[2] };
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

        return new BendTally([.. moments], excesses);
    }

    private ref struct AddMoments : IKernel
    {
        public ReadOnlySpan<float> Bends;
        public ReadOnlySpan<float> Means;
        public Span<float> Counts;
        public Span<float> Squares;
        public Span<float> Cubes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T bend = T.Load(Bends, index);
            T neighbours = (T.Load(Means, index) * T.Fill(9)) - bend;
            T limit = T.Fill(8 * BendVariance * SharedBend * SharedBend);
            T counts = T.IfGreater(neighbours * neighbours, limit, T.Fill(0), T.Fill(1));
            (T.Load(Counts, index) + counts).Store(Counts, index);
            (T.Load(Squares, index) + (counts * bend * bend)).Store(Squares, index);
            (T.Load(Cubes, index) + (counts * bend * bend * bend)).Store(Cubes, index);
        }
    }
}
