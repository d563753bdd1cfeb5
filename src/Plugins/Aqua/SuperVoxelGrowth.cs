using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Active voxels that share one peak in time.</summary>
internal sealed record SuperVoxel(List<int> Voxels, double RiseTime);

/// <summary>
/// Grows a super-voxel from each seed in turn: first over pixels with its time course, then along each pixel's frames.
/// </summary>
internal sealed class SuperVoxelGrowth(ActiveVolume volume, Aqua stage, int reach)
{
    // Frames on each side of a peak that count in a correlation. Without some rest, every short curve looks alike.
    private const int ContextFrames = 4;

    // The last seed that looked at each pixel, plus one.
    private readonly int[] visits = new int[volume.Area];

    public List<SuperVoxel> GrowAll(CancellationToken cancellation)
    {
        var grown = new List<SuperVoxel>();
        foreach (int seed in volume.Seeds)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Grow(seed) is { } voxels)
            {
                grown.Add(new SuperVoxel(voxels, TimeCourse.RiseTime(volume, voxels)));
                voxels.ForEach(index => volume.Owners[index] = grown.Count);
            }
        }

        return grown;
    }

    // Null if the seed is taken or is no peak, or if what grows from it is too small or too faint.
    private List<int>? Grow(int seed)
    {
        if (volume.Owners[seed] != ActiveVolume.Free || Trough(seed, -1) is not int first || Trough(seed, 1) is not int last)
        {
            return null;
        }

        List<int> pixels = GrowInSpace(seed, first, last);
        if (pixels.Count < stage.MinSize)
        {
            return null;
        }

        List<int> voxels = GrowInTime(pixels, first, last);
        return TimeCourse.ZScore(volume, voxels) >= stage.SuperVoxelZ ? voxels : null;
    }

    // The frame where the seed's peak ends on one side: at rest, or at the dip before another peak. Null if it is no peak.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? Trough(int seed, int direction)
    {
        int start = seed / volume.Area;
        int lowest = start;
        int frame = start + direction;
        float peak = volume.LocalMean(seed);
        float least = peak;
        for (; frame >= 0 && frame < volume.Frames; frame += direction)
        {
            float value = volume.LocalMean(seed + ((frame - start) * volume.Area));
            if (Math.Abs(frame - start) > reach || value > Math.Min(peak, least + stage.PeakDrop) || least <= 0)
            {
                return peak - least >= stage.PeakDrop ? lowest : null;
            }

            if (value < least)
            {
                lowest = frame;
                least = value;
            }
        }

        // The movie may begin or end during an event.
        return lowest;
    }

    // For each pixel that joins, its free voxel on the seed's frame or next to it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> GrowInSpace(int seed, int first, int last)
    {
        int area = volume.Area;
        int frame = seed / area;
        int start = Math.Max(0, first - ContextFrames);
        float[] curve = new float[Math.Min(volume.Frames, last + ContextFrames + 1) - start];
        for (int i = 0; i < curve.Length; i++)
        {
            curve[i] = volume.LocalMean(seed + ((start + i - frame) * area));
        }

        Rows.Scale(curve, 1, -curve.Average(), curve);

        // Fisher's z of a correlation r over n frames is atanh(r) √(n − 3).
        double leastCorrelation = Math.Tanh(stage.GrowthZ / Math.Sqrt(Math.Max(1, curve.Length - 3)));
        double least = leastCorrelation * Math.Sqrt(Reductions.Dot(curve, curve));
        List<int> joined = [seed];
        visits[seed % area] = seed + 1;
        for (int next = 0; next < joined.Count; next++)
        {
            for (int side = 0; side < ActiveVolume.Sides; side++)
            {
                int pixel = volume.Neighbour(joined[next] % area, side);
                if (pixel >= 0 && visits[pixel] != seed + 1)
                {
                    visits[pixel] = seed + 1;
                    int? free = FreeAt(frame, pixel)
                        ?? FreeAt(Math.Min(frame + 1, last), pixel) ?? FreeAt(Math.Max(frame - 1, first), pixel);
                    if (free is int index && Likeness(curve, (start * area) + pixel) >= least)
                    {
                        joined.Add(index);
                    }
                }
            }
        }

        return joined;
    }

    // Pearson's correlation of a pixel's time course with a centred curve, times that curve's norm.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Likeness(float[] centred, int index)
    {
        double sum = 0;
        double squares = 0;
        double product = 0;
        for (int i = 0; i < centred.Length; i++)
        {
            double value = volume.Values[index + (i * volume.Area)];
            sum += value;
            squares += value * value;
            product += value * centred[i];
        }

        return product / Math.Sqrt(squares - (sum * sum / centred.Length));
    }

    private List<int> GrowInTime(List<int> starts, int first, int last)
    {
        List<int> voxels = [.. starts];
        foreach (int start in starts)
        {
            var (middle, pixel) = Math.DivRem(start, volume.Area);
            for (int frame = middle - 1; frame >= first && FreeAt(frame, pixel) is int index; frame--)
            {
                voxels.Add(index);
            }

            for (int frame = middle + 1; frame <= last && FreeAt(frame, pixel) is int index; frame++)
            {
                voxels.Add(index);
            }
        }

        return voxels;
    }

    private int? FreeAt(int frame, int pixel) =>
        volume.Owners[(frame * volume.Area) + pixel] == ActiveVolume.Free ? (frame * volume.Area) + pixel : null;
}
