using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>One movie of an experiment after its analysis: its result, and a picture of its field.</summary>
internal sealed class Film
{
    private const int PictureSide = 512;

    private readonly FieldImage? mean;
    private readonly GreyImage? picture;
    private readonly Dictionary<int, Site> sites;

    /// <param name="listed">The movie as the design has it.</param>
    /// <param name="result">Its result, as reviewed.</param>
    /// <param name="movie">Its frames, which are read only here; null when they are not at hand or not needed.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public Film(ListedMovie listed, MovieResult result, Movie? movie = null, CancellationToken cancellation = default)
    {
        Listed = listed;
        Result = result;
        Grid = new Grid(Field.Height, Field.Width, result.Calibration.PixelSize);
        sites = (result.Sites ?? new Sites([])).DistinctBy(site => site.Id).ToDictionary(site => site.Id);
        if (movie is not null)
        {
            float[] pixels = new MovieSample(movie, result, cancellation).Mean;
            mean = FieldMatch.Reduce(new FieldImage(pixels, Grid));
            picture = GreyImage.Of(pixels, Field.Height, Field.Width, PictureSide);
        }
    }

    public ListedMovie Listed { get; }

    public string Name => Listed.Name;

    public MovieResult Result { get; }

    /// <summary>The pixels of the result's reference image.</summary>
    public Grid Grid { get; }

    /// <summary>Whether its frames could be read.</summary>
    public bool HasMovie => mean is not null;

    /// <summary>How near its events had to be to form one site, in µm. Sites of different movies join as near as that.</summary>
    public double SiteRadius => Result.Facts.SiteRadius * Grid.PixelSize;

    private Region Field => Result.Facts.Bounds.Region;

    /// <summary>
    /// Where an event's site is on the reference image. Where no stage groups events, each is a site of its own.
    /// </summary>
    public (double Y, double X) SiteOf(Transient transient)
    {
        Voxel peak = Result.ReferencePosition(transient);
        double id = transient[EventColumns.Site];
        return double.IsInteger(id) && sites.TryGetValue((int)id, out Site? site) ? (site.Y, site.X) : (peak.Y, peak.X);
    }

    /// <summary>How this field lies over another. Without both movies, their dendrite masks are compared.</summary>
    public FieldMatch MatchTo(Film reference)
    {
        if (mean is not null && reference.mean is not null)
        {
            return FieldMatch.Find(reference.mean, mean);
        }

        return Mask() is { } mask && reference.Mask() is { } other
            ? FieldMatch.Find(other, mask)
            : new FieldMatch(default, double.NaN, "neither the movies nor their dendrite masks are at hand");
    }

    /// <summary>The field as a plot, to put markers on.</summary>
    public Plot Draw(string title)
    {
        float[] Blank() => new float[Field.Area];
        GreyImage image = picture ?? GreyImage.Of(Mask()?.Pixels ?? Blank(), Field.Height, Field.Width, PictureSide);
        return FieldPlot.Of(image, Field, Result.Record.Calibration.Known.PixelSize, title);
    }

    private FieldImage? Mask() =>
        Result.Dendrites is { } mask
            ? new FieldImage(Array.ConvertAll(mask.Pixels.ToArray(), inside => inside ? 1f : 0), Grid)
            : null;
}
