using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Takes a fixed sample of an image's pixels, a band at a time.</summary>
internal static class Sampling
{
    /// <summary>Copies the sampled pixels that lie in a band to their places in the sample.</summary>
    /// <param name="band">Whole rows of the image.</param>
    /// <param name="offset">The index in the image of the band's first pixel.</param>
    /// <param name="indices">The sampled pixels' indices, rising.</param>
    /// <param name="sample">Has a place for each index.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<float> band, int offset, int[] indices, Span<float> sample)
    {
        int found = Array.BinarySearch(indices, offset);
        for (int i = found >= 0 ? found : ~found; i < indices.Length && indices[i] - offset < band.Length; i++)
        {
            sample[i] = band[indices[i] - offset];
        }
    }
}
