namespace AstroBeats;

/// <summary>The pixels that belong to the neuron.</summary>
public sealed class DendriteMask
{
    private readonly bool[] pixels;

    /// <summary>A mask over <paramref name="pixels"/>, row after row. The array is not copied.</summary>
    public DendriteMask(bool[] pixels, int height, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pixels.Length, height * width);
        this.pixels = pixels;
        Height = height;
        Width = width;
        Area = pixels.AsSpan().Count(true);
    }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>How many pixels are in the mask.</summary>
    public int Area { get; }

    /// <summary>Every pixel, row after row.</summary>
    public ReadOnlySpan<bool> Pixels => pixels;

    /// <summary>Whether the pixel is in the mask.</summary>
    public bool this[int y, int x] => pixels[(y * Width) + x];
}
