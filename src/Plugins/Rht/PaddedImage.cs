namespace AstroBeats.Plugins;

/// <summary>An image with mirrored margins, so that a window around any pixel is a fixed set of offsets.</summary>
internal sealed class PaddedImage
{
    private readonly float[] pixels;
    private readonly int margin;
    private readonly int stride;

    public PaddedImage(float[] image, int height, int width, int margin)
    {
        this.margin = margin;
        stride = width + (2 * margin);
        pixels = new float[stride * (height + (2 * margin))];
        for (int y = -margin; y < height + margin; y++)
        {
            ReadOnlySpan<float> source = image.AsSpan(Filter.Mirror(y, height) * width, width);
            Span<float> row = pixels.AsSpan((y + margin) * stride, stride);
            source.CopyTo(row[margin..]);
            for (int k = 0; k < margin; k++)
            {
                row[k] = source[Filter.Mirror(k - margin, width)];
                row[margin + width + k] = source[Filter.Mirror(width + k, width)];
            }
        }
    }

    /// <summary>Where, in <see cref="FromRow"/>, the neighbour of a row's first pixel is.</summary>
    public int Offset(int dy, int dx) => ((dy + margin) * stride) + dx + margin;

    public ReadOnlySpan<float> FromRow(int y) => pixels.AsSpan(y * stride);

    /// <summary>Replaces each pixel with the sum of its row up to it.</summary>
    public void AccumulateRows()
    {
        for (int start = 0; start < pixels.Length; start += stride)
        {
            double sum = 0;
            foreach (ref float pixel in pixels.AsSpan(start, stride))
            {
                sum += pixel;
                pixel = (float)sum;
            }
        }
    }
}
