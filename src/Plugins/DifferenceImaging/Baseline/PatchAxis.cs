using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Where each row, or each column, of an image lies among the centres of its patches.</summary>
internal sealed class PatchAxis
{
    private readonly int[] patches;
    private readonly float[] parts;

    // For each pixel, the first one after it that follows another centre.
    private readonly int[] ends;

    public PatchAxis(int pixels, int count)
    {
        patches = new int[pixels];
        parts = new float[pixels + Overrun];
        ends = new int[pixels];
        for (int pixel = pixels - 1; pixel >= 0; pixel--)
        {
            float position = PatchGrid.Position(pixel, pixels, count);
            patches[pixel] = (int)position;
            parts[pixel] = position - (int)position;
            ends[pixel] = pixel + 1 < pixels && patches[pixel + 1] == patches[pixel] ? ends[pixel + 1] : pixel + 1;
        }
    }

    /// <summary>How far <see cref="Spread"/> may write beyond the pixels that are asked for.</summary>
    public static int Overrun => Vector<float>.Count;

    /// <summary>The centre before a pixel, and the pixel's share of the way to the next.</summary>
    public (int Patch, float Part) this[int pixel] => (patches[pixel], parts[pixel]);

    /// <summary>Interpolates the patches' values, and one more after the last, to a stretch of pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(ReadOnlySpan<float> values, int start, int length, Span<float> target)
    {
        // What a vector writes beyond its patch, the next one overwrites.
        for (int pixel = start; pixel < start + length; pixel = Math.Min(ends[pixel], pixel + Vector<float>.Count))
        {
            float value = values[patches[pixel]];
            Vector<float> rise = new Vector<float>(parts, pixel) * (values[patches[pixel] + 1] - value);
            (new Vector<float>(value) + rise).CopyTo(target[(pixel - start)..]);
        }
    }
}
