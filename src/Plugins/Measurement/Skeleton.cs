using System.Numerics;

namespace AstroBeats.Plugins;

/// <summary>The centre lines of a mask.</summary>
internal sealed class Skeleton
{
    private readonly bool[] set;
    private readonly List<int> pixels = [];

    // The eight neighbours, clockwise from north. Even ones share a side.
    private readonly int[] ring;

    private Skeleton(DendriteMask mask)
    {
        int stride = mask.Width + 2;
        (set, ring) = (new bool[stride * (mask.Height + 2)], [-stride, 1 - stride, 1, stride + 1, stride, stride - 1, -1, -stride - 1]);
        ReadOnlySpan<bool> inside = mask.Pixels;
        for (int i = 0; i < inside.Length; i++)
        {
            if (inside[i])
            {
                pixels.Add((((i / mask.Width) + 1) * stride) + (i % mask.Width) + 1);
                set[pixels[^1]] = true;
            }
        }
    }

    /// <summary>The centre lines' length in pixels, without twigs and specks shorter than <paramref name="shortest"/>.</summary>
    public static double Length(DendriteMask mask, double shortest)
    {
        var skeleton = new Skeleton(mask);
        skeleton.Thin();
        List<List<int>> twigs = skeleton.Prune(shortest);
        skeleton.Thin();
        return skeleton.Measure() + skeleton.LostTips(twigs);
    }

    private int Neighbours(int pixel)
    {
        int bits = 0;
        for (int k = 0; k < ring.Length; k++)
        {
            bits |= set[pixel + ring[k]] ? 1 << k : 0;
        }

        return bits;
    }

    private int Degree(int pixel) => BitOperations.PopCount((uint)Neighbours(pixel));

    // Peels one side at a time, removing pixels whose loss neither cuts a line (Yokoi's connectivity number is 1) nor shortens one.
    private void Thin()
    {
        for (int before = -1; before != pixels.Count;)
        {
            before = pixels.Count;
            foreach (int side in (int[])[0, 4, 2, 6])
            {
                foreach (int pixel in pixels.FindAll(pixel => set[pixel] && !set[pixel + ring[side]]))
                {
                    int bits = Neighbours(pixel), empty = ~(bits | (bits << 8));
                    int connectivity = BitOperations.PopCount((uint)(empty & ~((empty >> 1) & (empty >> 2)) & 0x55));
                    set[pixel] = connectivity != 1 || BitOperations.PopCount((uint)bits) < 2;
                }
            }

            pixels.RemoveAll(pixel => !set[pixel]);
        }
    }

    private List<List<int>> Prune(double shortest)
    {
        var twigs = new List<List<int>>();
        foreach (int tip in pixels.FindAll(pixel => Degree(pixel) <= 1))
        {
            var path = new List<int> { tip };
            bool LeadsOn(int step) => set[path[^1] + step] && !path.Contains(path[^1] + step);
            while (path.Count < shortest && Array.FindAll(ring, LeadsOn) is [int onward] && Degree(path[^1] + onward) <= 2)
            {
                path.Add(path[^1] + onward);
            }

            twigs.AddRange(path.Count < shortest ? [path] : []);
        }

        twigs.ForEach(twig => twig.ForEach(pixel => set[pixel] = false));
        pixels.RemoveAll(pixel => !set[pixel]);
        return twigs;
    }

    // Pruning also takes a branch's own end, from its last spine on. The longest twig at each new tip gives that back.
    private double LostTips(List<List<int>> twigs)
    {
        int stride = ring[4];
        double Between(int a, int b) => double.Hypot((a / stride) - (b / stride), (a % stride) - (b % stride));
        return pixels.Where(pixel => Degree(pixel) == 1)
            .Sum(tip => twigs.Where(twig => Between(twig[^1], tip) < 3).Select(twig => Between(twig[0], tip)).DefaultIfEmpty().Max());
    }

    // Steps count 0.948 along an axis and 1.340 on a diagonal, which is unbiased over all directions (Kulpa 1977).
    private double Measure()
    {
        double length = 0;
        foreach (int pixel in pixels)
        {
            // Each step is counted from one end: north and east, and a diagonal only where it cuts no corner.
            int bits = Neighbours(pixel), straight = BitOperations.PopCount((uint)(bits & 0b101));
            int diagonal = ((bits & 0b111) == 0b010 ? 1 : 0) + ((bits & 0b11100) == 0b01000 ? 1 : 0);
            length += (0.948 * straight) + (1.34 * diagonal);
        }

        return length;
    }
}
