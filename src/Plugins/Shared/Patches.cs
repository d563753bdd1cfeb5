using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Finds the patches of a frame: pixels over a threshold that touch along an edge.</summary>
internal static class Patches
{
    /// <summary>The index of every pixel that lies in a patch of at least <paramref name="minArea"/> pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> Find(ReadOnlySpan<float> image, int width, float threshold, int minArea)
    {
        using var scratch = new Scratch(image.Length);
        Span<float> unseen = scratch.Span;
        image.CopyTo(unseen);
        var found = new List<int>();
        for (int seed = 0; (seed = Reductions.NextBeyond(unseen, seed, threshold)) >= 0; seed++)
        {
            int first = found.Count;
            Take(unseen, seed, threshold, found);
            for (int next = first; next < found.Count; next++)
            {
                int pixel = found[next], x = pixel % width;
                Take(unseen, pixel - width, threshold, found);
                Take(unseen, pixel + width, threshold, found);
                Take(unseen, x > 0 ? pixel - 1 : -1, threshold, found);
                Take(unseen, x < width - 1 ? pixel + 1 : -1, threshold, found);
            }

            if (found.Count - first < minArea)
            {
                found.RemoveRange(first, found.Count - first);
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Take(Span<float> unseen, int pixel, float threshold, List<int> found)
    {
        if ((uint)pixel < (uint)unseen.Length && unseen[pixel] > threshold)
        {
            unseen[pixel] = float.NaN;
            found.Add(pixel);
        }
    }
}
