namespace AstroBeats.Imaging;

/// <summary>Frames averaged into square cells. Rows and columns that do not fill a cell are left out.</summary>
/// <param name="source">The frames.</param>
/// <param name="binning">Pixels along the side of a cell.</param>
public sealed class BinnedMovie(FrameSource source, int binning)
    : Movie(source.Frames, source.Height / binning, source.Width / binning)
{
    // Few enough pixels to stay in cache between being read, corrected and binned.
    private const int PixelsAtOnce = 16 * 1024;
    private const int FewestRows = 8;

    /// <summary>Pixels along the side of a cell.</summary>
    public int Binning => binning;

    /// <inheritdoc/>
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        if (binning == 1)
        {
            source.Read(frame, region, pixels);
            return;
        }

        // Files give whole rows quickest, so the columns beyond the last cell are read too.
        int width = region.Right == Width ? source.Width - (region.Left * binning) : region.Width * binning;
        int rows = Math.Clamp(PixelsAtOnce / width / binning, FewestRows, Math.Max(FewestRows, region.Height));
        using var full = new Scratch(rows * binning * width);
        for (int y = 0; y < region.Height; y += rows)
        {
            int height = Math.Min(rows, region.Height - y) * binning;
            source.Read(frame, new Region((region.Top + y) * binning, region.Left * binning, height, width), full.Span);
            Imaging.Binning.Mean(full.Span, height, width, binning, pixels[(y * region.Width)..]);
        }
    }
}
