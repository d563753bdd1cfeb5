using System.Numerics;

namespace AstroBeats.Imaging;

/// <summary>Finds the centre lines of a mask.</summary>
public sealed class Skeleton
{
    // Steps of these lengths give a total that is unbiased over all directions (Kulpa 1977).
    private const double StraightStep = 0.948;
    private const double DiagonalStep = 1.34;

    // The bits of a pixel's neighbours, in the order of the ring.
    private const int North = 1;
    private const int NorthEast = 2;
    private const int East = 4;
    private const int SouthEast = 8;
    private const int South = 16;
    private const int Sides = 0b0101_0101;

    // A twig that ended this near to a tip was attached to it.
    private const double TwigGap = 3;

    private readonly int stride;
    private readonly double aspect;
    private readonly bool[] isSet;
    private readonly List<int> pixels = [];

    // The steps to the eight neighbours, clockwise from north. Even ones share a side.
    private readonly int[] ring;

    // The image has a border of one empty pixel, so that every pixel of the mask has eight neighbours.
    private Skeleton(DendriteMask mask, double aspect)
    {
        this.aspect = aspect;
        stride = mask.Width + 2;
        isSet = new bool[stride * (mask.Height + 2)];
        ring = [-stride, 1 - stride, 1, stride + 1, stride, stride - 1, -1, -stride - 1];
        ReadOnlySpan<bool> inside = mask.Pixels;
        for (int i = 0; i < inside.Length; i++)
        {
            if (inside[i])
            {
                pixels.Add((((i / mask.Width) + 1) * stride) + (i % mask.Width) + 1);
                isSet[pixels[^1]] = true;
            }
        }
    }

    /// <summary>The centre lines, without twigs and specks shorter than <paramref name="shortest"/>.</summary>
    public static CentreLines Of(DendriteMask mask, Distance shortest, Calibration scale)
    {
        var skeleton = new Skeleton(mask, scale.PixelAspect);
        skeleton.Thin();
        List<List<int>> twigs = skeleton.Prune(scale.Pixels(shortest));
        skeleton.Thin();
        LinePiece PieceAt(int pixel) => new(
            (pixel / skeleton.stride) - 1,
            (pixel % skeleton.stride) - 1,
            (float)((skeleton.StepsFrom(pixel) + skeleton.LostTip(pixel, twigs)) * scale.PixelSize));
        return new CentreLines(skeleton.pixels.Select(PieceAt).Where(piece => piece.Length > 0));
    }

    // Yokoi's connectivity number: how many separate groups the neighbours form.
    private static int Connectivity(int neighbours)
    {
        int empty = ~(neighbours | (neighbours << 8));
        return BitOperations.PopCount((uint)(empty & ~((empty >> 1) & (empty >> 2)) & Sides));
    }

    private int Neighbours(int pixel)
    {
        int bits = 0;
        for (int k = 0; k < ring.Length; k++)
        {
            bits |= isSet[pixel + ring[k]] ? 1 << k : 0;
        }

        return bits;
    }

    private int Degree(int pixel) => BitOperations.PopCount((uint)Neighbours(pixel));

    // Peels one side at a time, removing the pixels whose loss neither cuts a line nor shortens one.
    private void Thin()
    {
        int[] sides = [-stride, stride, 1, -1];
        int before;
        do
        {
            before = pixels.Count;
            foreach (int side in sides)
            {
                foreach (int pixel in pixels.FindAll(pixel => isSet[pixel] && !isSet[pixel + side]))
                {
                    int neighbours = Neighbours(pixel);
                    isSet[pixel] = Connectivity(neighbours) != 1 || BitOperations.PopCount((uint)neighbours) < 2;
                }
            }

            pixels.RemoveAll(pixel => !isSet[pixel]);
        }
        while (pixels.Count != before);
    }

    private List<List<int>> Prune(double shortest)
    {
        var twigs = new List<List<int>>();
        foreach (int tip in pixels.FindAll(pixel => Degree(pixel) <= 1))
        {
            var path = new List<int> { tip };
            bool LeadsOn(int step) => isSet[path[^1] + step] && !path.Contains(path[^1] + step);
            while (path.Count < shortest && Array.FindAll(ring, LeadsOn) is [int onward] && Degree(path[^1] + onward) <= 2)
            {
                path.Add(path[^1] + onward);
            }

            if (path.Count < shortest)
            {
                twigs.Add(path);
            }
        }

        twigs.ForEach(twig => twig.ForEach(pixel => isSet[pixel] = false));
        pixels.RemoveAll(pixel => !isSet[pixel]);
        return twigs;
    }

    // Pruning also takes a branch's own end, from its last spine on. The longest twig at each new tip gives that back.
    private double LostTip(int pixel, List<List<int>> twigs)
    {
        double From(int other) =>
            double.Hypot(aspect * ((other / stride) - (pixel / stride)), (other % stride) - (pixel % stride));
        return Degree(pixel) != 1 ? 0
            : twigs.Where(twig => From(twig[^1]) < TwigGap).Select(twig => From(twig[0])).DefaultIfEmpty().Max();
    }

    // Each step is counted from one end: north and east, and a diagonal only where it cuts no corner.
    private double StepsFrom(int pixel)
    {
        int neighbours = Neighbours(pixel);
        double straight = ((neighbours & North) != 0 ? aspect : 0) + ((neighbours & East) != 0 ? 1 : 0);
        int rising = (neighbours & (North | NorthEast | East)) == NorthEast ? 1 : 0;
        int falling = (neighbours & (East | SouthEast | South)) == SouthEast ? 1 : 0;
        return (StraightStep * straight) + (DiagonalStep * (rising + falling) * double.Hypot(aspect, 1) / Math.Sqrt(2));
    }
}
