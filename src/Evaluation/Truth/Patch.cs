using AstroBeats.Imaging;

namespace AstroBeats.Evaluation;

/// <summary>A few pixels of a movie over the frames around a moment, for their resting level and their noise.</summary>
internal sealed class Patch(Movie movie, Voxel centre, int frames, int pixels)
{
    private float[]? voxels;

    public Box Box { get; } = Box.Of(centre).Grow(frames, pixels).Intersect(movie.Bounds);

    private float[] Voxels => voxels ??= movie.Read(Box);

    /// <summary>The mean of the pixels on each frame.</summary>
    public float[] Trace() => [.. Voxels.Chunk(Box.Region.Area).Select(frame => frame.Average())];

    public double RestingLevel() => Robust.Median(Trace());

    /// <summary>
    /// One pixel's standard deviation, from the steps between frames. The median ignores the frames of an event.
    /// </summary>
    public double Noise()
    {
        float[][] planes = [.. Voxels.Chunk(Box.Region.Area)];
        float[] variances = [.. planes.Zip(planes.Skip(1), (a, b) => a.Zip(b, (p, q) => (p - q) * (p - q) / 2).Average())];
        return Math.Sqrt(Robust.Median(variances));
    }

    /// <summary>
    /// The peak of a 3×3 mean near the position, above its rest, over a pixel's noise; NaN where there is no noise.
    /// </summary>
    public static double MeasureSnr(Movie movie, Voxel mark)
    {
        const int Window = 30;
        const int Slack = 2;
        double noise = new Patch(movie, mark, Window, Slack).Noise();
        double Rise(int neighbour)
        {
            var patch = new Patch(
                movie,
                mark with
                {
                    Y = mark.Y + (neighbour / 3) - 1,
                    X = mark.X + (neighbour % 3) - 1,
                },
                Window,
                1);
            return patch.Box.Volume == 0 ? 0
                : patch.Trace().Where((_, i) => Math.Abs(patch.Box.Start + i - mark.Frame) <= Slack).Max() - patch.RestingLevel();
        }

        return noise > 0 ? Enumerable.Range(0, 9).Max(Rise) / noise : double.NaN;
    }

    /// <summary>The truth with an SNR measured in the movie, if it has none of its own.</summary>
    public static GroundTruth WithStrength(GroundTruth truth, Movie movie, int threads, CancellationToken cancellation)
    {
        TrueEvent[] events = [.. truth.Events];
        int count = events.Any(target => double.IsFinite(target.Snr)) ? 0 : events.Length;
        ParallelLoop.For(
            count, threads, i => events[i] = events[i] with { Snr = MeasureSnr(movie, events[i].Voxel) }, null, cancellation);
        return truth with { Events = events };
    }
}
