using System.Runtime.CompilerServices;
using AstroBeats.Imaging;

namespace AstroBeats.Experiments;

/// <summary>A picture of a field at rest, with its scale.</summary>
internal sealed record FieldImage(float[] Pixels, Grid Grid)
{
    // Detail is what lies between these two blurs, in pixels: finer is noise, and coarser is uneven light.
    private const double FineBlur = 1;
    private const double CoarseBlur = 3;

    // Detail is limited at this quantile of its size, so that one bright soma or speck cannot decide a match.
    private const double LimitQuantile = 0.95;

    /// <summary>The longer side, in µm.</summary>
    public double Side => Math.Max(Grid.Height, Grid.Width) * Grid.PixelSize;

    /// <summary>The means of whole pixels in cells of about this many µm.</summary>
    public FieldImage Binned(double cell)
    {
        int factor = Math.Clamp((int)Math.Round(cell / Grid.PixelSize), 1, Math.Min(Grid.Height, Grid.Width));
        return new FieldImage(Binning.Mean(Pixels, Grid.Height, Grid.Width, factor), Grid.Binned(factor));
    }

    /// <summary>The structure that shows in cells of about this many µm, whatever the brightness and the background.</summary>
    public FieldImage Detail(double cell)
    {
        var (cells, grid) = Binned(cell);

        // The blurs follow the cell that was asked for, so that fields with different pixels show the same detail.
        float[] Blur(double pixels)
        {
            double sigma = pixels * cell / grid.PixelSize;
            return Filter.Smooth(cells, grid.Height, grid.Width, Filter.Gaussian(sigma, (int)Math.Ceiling(3 * sigma)));
        }

        float[] detail = Blur(FineBlur);
        Rows.Add(Blur(CoarseBlur), -1, detail);
        float limit = Robust.Quantile(Array.ConvertAll(detail, MathF.Abs), LimitQuantile);
        Rows.Clamp(detail, -limit, limit);
        return new FieldImage(detail, grid);
    }

    /// <summary>
    /// This field as it looks on the reference's grid, by linear interpolation. NaN marks what lies outside it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] SeenFrom(Grid reference, Pose pose)
    {
        var (originY, originX) = Grid.PixelOf(pose.Apply(reference.Origin));
        double sine = Math.Sin(pose.Turn) * reference.PixelSize / Grid.PixelSize;
        double cosine = Math.Cos(pose.Turn) * reference.PixelSize / Grid.PixelSize;
        float[] seen = new float[reference.Height * reference.Width];
        for (int row = 0; row < reference.Height; row++)
        {
            for (int column = 0; column < reference.Width; column++)
            {
                double y = originY + (cosine * row) - (sine * column);
                double x = originX + (sine * row) + (cosine * column);
                bool isInside = y >= 0 && x >= 0 && y < Grid.Height - 1 && x < Grid.Width - 1;
                seen[(row * reference.Width) + column] = isInside ? At((float)y, (float)x) : float.NaN;
            }
        }

        return seen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float At(float y, float x)
    {
        int top = Math.Min((int)y, Grid.Height - 2);
        int left = Math.Min((int)x, Grid.Width - 2);
        int index = (top * Grid.Width) + left;
        float upper = float.Lerp(Pixels[index], Pixels[index + 1], x - left);
        float lower = float.Lerp(Pixels[index + Grid.Width], Pixels[index + Grid.Width + 1], x - left);
        return float.Lerp(upper, lower, y - top);
    }
}
