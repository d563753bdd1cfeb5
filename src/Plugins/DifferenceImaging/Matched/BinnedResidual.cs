namespace AstroBeats.Plugins;

/// <summary>A residual averaged into cells. An event spans several, so little is lost and the filters do far less work.</summary>
internal sealed class BinnedResidual(Movie movie, Residual residual, int binning) : SignalMap(movie, binning)
{
    // Few enough pixels to stay in cache between being read, corrected and binned.
    private const int PixelsAtOnce = 16 * 1024;

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        int width = region.Right == Width ? residual.Width - (region.Left * Binning) : region.Width * Binning;
        int rows = Math.Clamp(PixelsAtOnce / width / Binning, 8, Math.Max(8, region.Height));
        using var full = new Scratch(rows * Binning * width);
        for (int y = 0; y < region.Height; y += rows)
        {
            var part = new Region((region.Top + y) * Binning, region.Left * Binning, Math.Min(rows, region.Height - y) * Binning, width);
            residual.Read(frame, part, full.Span);
            Imaging.Binning.Mean(full.Span, part.Height, width, Binning, pixels[(y * region.Width)..]);
        }
    }
}
