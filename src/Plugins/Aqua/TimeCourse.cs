using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Measures how a group of voxels brightens and fades.</summary>
internal static class TimeCourse
{
    // Frames on each side of a group: those where its resting level is sought, and those that give its noise.
    private const int RestFrames = 2;
    private const int NoiseFrames = 25;

    // In σ. It keeps a z-score finite in a movie without noise.
    private const double LeastNoise = 1e-3;

    /// <summary>
    /// The lesser of the rise and the fall of the mean over a group's pixels, over the noise of such a difference.
    /// </summary>
    public static double ZScore(ActiveVolume volume, List<int> voxels)
    {
        var (first, last) = Extent(volume, voxels);
        int start = Math.Max(0, first - NoiseFrames);
        float[] mean = Mean(volume, voxels, start, Math.Min(volume.Frames - 1, last + NoiseFrames));
        float[] steps = [.. mean.Zip(mean.Skip(1), (a, b) => (a - b) * (a - b))];
        double noise = Math.Sqrt(2 * Robust.Median(steps) / StepNoise.MedianSquaredStep);

        int peak = Enumerable.Range(first - start, last - first + 1).MaxBy(frame => mean[frame]);
        float[] before = mean[Math.Max(0, first - start - RestFrames)..peak];
        float[] after = mean[(peak + 1)..Math.Min(mean.Length, last - start + RestFrames + 1)];
        float rest = new[] { before, after }.Where(side => side.Length > 0).Max(side => side.Min());
        return (mean[peak] - rest) / Math.Max(noise, LeastNoise);
    }

    /// <summary>The frame, with a fraction, at which the mean over a group's pixels is half-way up.</summary>
    public static double RiseTime(ActiveVolume volume, List<int> voxels)
    {
        var (first, last) = Extent(volume, voxels);
        int start = Math.Max(0, first - RestFrames);
        return start + HalfRise(Mean(volume, voxels, start, last));
    }

    /// <summary>Where a curve last crosses, on its way to its peak, the level half-way from its earlier minimum.</summary>
    public static double HalfRise(float[] curve)
    {
        int frame = Array.IndexOf(curve, curve.Max());
        float half = (curve[frame] + curve[..(frame + 1)].Min()) / 2;
        while (frame > 0 && curve[frame - 1] > half)
        {
            frame--;
        }

        return frame == 0 ? 0 : frame - ((curve[frame] - half) / (curve[frame] - curve[frame - 1]));
    }

    public static (int First, int Last) Extent(ActiveVolume volume, List<int> voxels) =>
        (voxels.Min() / volume.Area, voxels.Max() / volume.Area);

    public static int[] Pixels(ActiveVolume volume, List<int> voxels) =>
        [.. voxels.Select(index => index % volume.Area).Distinct().Order()];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Mean(ActiveVolume volume, List<int> voxels, int first, int last)
    {
        int[] pixels = Pixels(volume, voxels);
        float[] mean = new float[last - first + 1];
        for (int frame = first; frame <= last; frame++)
        {
            ReadOnlySpan<float> values = volume.Values.AsSpan(frame * volume.Area);
            double sum = 0;
            foreach (int pixel in pixels)
            {
                sum += values[pixel];
            }

            mean[frame - first] = (float)(sum / pixels.Length);
        }

        return mean;
    }
}
