using AstroBeats.Imaging;

namespace AstroBeats.Engine;

/// <summary>
/// A float movie with NaN and infinities replaced by the pixel's usual value, so that they hold no signal.
/// A pixel that is often missing, as at the border of a registered movie, keeps that value throughout:
/// its few real values would otherwise stand out against a noise of zero.
/// </summary>
internal sealed class FilledMovie : Movie
{
    private const int SampledFrames = 15;

    private readonly Movie source;
    private readonly float[] usual;
    private readonly bool[] ignored;

    public FilledMovie(Movie source, string path, ICollection<string> warnings)
        : base(source.Frames, source.Height, source.Width)
    {
        this.source = source;
        usual = new float[Field.Area];
        ignored = new bool[Field.Area];
        int[] frames = Tiles.Spread(Frames, SampledFrames);
        foreach (Box band in Tiles.Bands(source, 32, Frames))
        {
            Sample(frames, band.Region);
        }

        float[] known = Array.FindAll(usual, float.IsFinite);
        if (known.Length == 0)
        {
            throw new InputException(path, "Every pixel of the frames sampled is NaN or infinite.", "Export the movie again.");
        }

        float background = Robust.Median(known);
        usual = Array.ConvertAll(usual, value => float.IsFinite(value) ? value : background);
        if (ignored.AsSpan().Count(true) is > 0 and int count)
        {
            warnings.Add($"{count} of {Field.Area} pixels are often NaN or infinite, and are left out of the analysis.");
        }
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        source.Read(frame, region, pixels);
        for (int y = region.Top; y < region.Bottom; y++)
        {
            Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
            int start = Field.IndexOf(y, region.Left);
            if (AllFinite(row) && !ignored.AsSpan(start, row.Length).Contains(true))
            {
                continue;
            }

            for (int x = 0; x < row.Length; x++)
            {
                row[x] = ignored[start + x] || !float.IsFinite(row[x]) ? usual[start + x] : row[x];
            }
        }
    }

    // Any value that is not finite makes the sum so.
    private static bool AllFinite(ReadOnlySpan<float> row) => double.IsFinite(Reductions.Sum(row));

    private void Sample(int[] frames, Region band)
    {
        float[][] planes = Array.ConvertAll(frames, frame => source.Read(new Box(frame, 1, band)));
        Span<float> values = stackalloc float[frames.Length];
        for (int pixel = 0; pixel < band.Area; pixel++)
        {
            int count = 0;
            foreach (float[] plane in planes)
            {
                values[count] = plane[pixel];
                count += float.IsFinite(plane[pixel]) ? 1 : 0;
            }

            usual[(band.Top * Width) + pixel] = count == 0 ? float.NaN : Robust.Median(values[..count]);
            ignored[(band.Top * Width) + pixel] = count < 0.8 * frames.Length;
        }
    }
}
