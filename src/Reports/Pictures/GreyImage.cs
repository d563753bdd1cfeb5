using AstroBeats.Imaging;

namespace AstroBeats.Reports;

/// <summary>An image for display, with the values shown as black and as white.</summary>
/// <param name="Pixels">Row after row.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Binning">Movie pixels along the side of one of its own.</param>
/// <param name="Black">The value shown darkest.</param>
/// <param name="White">The value shown lightest.</param>
internal sealed record GreyImage(byte[] Pixels, int Height, int Width, int Binning, float Black, float White)
{
    private const int Shades = 2048;

    // A gamma below 1 shows thin dendrites and spines beside a bright soma.
    private static readonly byte[] Curve = MakeCurve(0.62f);

    /// <summary>The values binned to fit a side, between limits that a few bright or dead pixels cannot move.</summary>
    public static GreyImage Of(float[] values, int height, int width, int longestSide)
    {
        int binning = (Math.Max(height, width) + longestSide - 1) / longestSide;
        int step = (values.Length / 40_000) | 1;
        float[] sample = new float[values.Length / step];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = values[i * step];
        }

        float black = Robust.Quantile(sample, 0.02);
        float white = Robust.Quantile(sample, 0.998);
        var blank = new GreyImage([], (height + binning - 1) / binning, (width + binning - 1) / binning, binning, black, white);
        return blank with { Pixels = blank.Shade(values, height, width) };
    }

    /// <summary>Other values of the same field, at this image's size and between its limits.</summary>
    public byte[] Shade(ReadOnlySpan<float> values, int height, int width)
    {
        values = Binning == 1 ? values : Bin(values, height, width);
        float gain = White > Black ? (Shades - 1) / (White - Black) : 0;
        float black = Black;
        byte[] pixels = new byte[Height * Width];
        byte[] curve = Curve;
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = curve[Math.Clamp((int)((values[i] - black) * gain), 0, Shades - 1)];
        }

        return pixels;
    }

    private static byte[] MakeCurve(float gamma)
    {
        // The straight toe keeps the background's noise dark, and stopping short of white lets outlines show on a dendrite.
        const float Toe = 0.02f;
        const float Lightest = 222;
        float floor = MathF.Pow(Toe, gamma);
        float top = MathF.Pow(1 + Toe, gamma);
        byte[] curve = new byte[Shades];
        for (int i = 0; i < Shades; i++)
        {
            curve[i] = (byte)(0.5f + (Lightest * (MathF.Pow(Toe + (i / (Shades - 1f)), gamma) - floor) / (top - floor)));
        }

        return curve;
    }

    private float[] Bin(ReadOnlySpan<float> values, int height, int width)
    {
        float[] means = new float[Height * Width];
        for (int y = 0; y < height; y++)
        {
            int row = y / Binning;
            int rows = Math.Min(Binning, height - (row * Binning));
            for (int column = 0; column < Width; column++)
            {
                ReadOnlySpan<float> run = values.Slice(
                    (y * width) + (column * Binning),
                    Math.Min(Binning, width - (column * Binning)));
                float sum = 0;
                foreach (float value in run)
                {
                    sum += value;
                }

                means[(row * Width) + column] += sum / (rows * run.Length);
            }
        }

        return means;
    }
}
