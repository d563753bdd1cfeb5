using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>The layout of an uncompressed image whose rows follow one another in a file.</summary>
/// <param name="Type">The stored type.</param>
/// <param name="RowBytes">The distance between the starts of rows.</param>
/// <param name="Step">The samples of one pixel, which lie side by side.</param>
internal readonly record struct Raster(SampleType Type, int RowBytes, int Step)
{
    // Holds a band of 128 rows of a 512-pixel, 16-bit frame, and stays in the processor's cache.
    private const int BufferBytes = 128 * 1024;

    /// <summary>Reads one sample of each pixel of a region, from the image that starts at <paramref name="offset"/>.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(InputFile file, long offset, int sample, Region region, Span<float> pixels)
    {
        int rowsAtOnce = Math.Min(region.Height, Math.Max(1, BufferBytes / RowBytes)), size = rowsAtOnce * RowBytes;
        int first = (region.Left * Step) + sample, lastRowBytes = (int)((((long)region.Right * Step * Type.Bits) + 7) / 8);
        Span<byte> buffer = size <= BufferBytes ? stackalloc byte[size] : new byte[size];
        for (int top = 0; top < region.Height; top += rowsAtOnce)
        {
            int rows = Math.Min(rowsAtOnce, region.Height - top);
            file.Read(offset + ((long)(region.Top + top) * RowBytes), buffer[..(((rows - 1) * RowBytes) + lastRowBytes)]);
            for (int row = 0; row < rows; row++)
            {
                Span<float> values = pixels.Slice((top + row) * region.Width, region.Width);
                Samples.Convert(Type, buffer[(row * RowBytes)..], first, Step, values);
            }
        }
    }
}
