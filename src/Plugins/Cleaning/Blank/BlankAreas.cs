namespace AstroBeats.Plugins;

/// <summary>
/// A movie whose blank and saturated areas are filled with the background, so that they draw no mask or motion.
/// </summary>
internal sealed class BlankAreas : Movie
{
    private const int SampledFrames = 20;
    private const int SampledPixels = 10_000;

    // A still area is blank when it lies outside the brightness of this share of the changing pixels. One inside that range is
    // the background of a movie without noise, where events can happen.
    private const double LiveShare = 0.98;

    // It must be darker than them by this share of their range.
    private const float LeastGap = 0.02f;

    // No camera's noise is a smaller share of the image's range than this.
    private const float Quietest = 0.001f;

    private const double BackgroundQuantile = 0.2;

    private readonly Movie movie;
    private readonly List<(int Start, int End)>[] blank;
    private readonly float[] image;
    private readonly float background;

    private BlankAreas(Movie movie, List<(int Start, int End)>[] blank, float[] image, float background)
        : base(movie.Frames, movie.Height, movie.Width)
    {
        this.movie = movie;
        this.blank = blank;
        this.image = image;
        this.background = background;
    }

    /// <summary>Null when the movie has no such area.</summary>
    public static BlankAreas? Find(StageContext context, Movie movie)
    {
        float[] noise = PixelNoise.Measure(context, movie, SampledFrames);
        bool[] still = PixelNoise.StillAreas(noise, movie.Field);
        if (!still.AsSpan().Contains(true))
        {
            return null;
        }

        float[] image = Projection.Median(context, movie, Tiles.Spread(movie.Frames, SampledFrames));
        float[] live = [.. Tiles.Spread(image.Length, SampledPixels).Where(i => !still[i]).Select(i => image[i])];
        float darkest = Robust.Quantile(live, (1 - LiveShare) / 2);
        float brightest = Robust.Quantile(live, (1 + LiveShare) / 2);
        float floor = darkest - (LeastGap * (brightest - darkest));
        bool IsBlank(int pixel) => still[pixel] && (image[pixel] < floor || image[pixel] > brightest);

        // In a movie without noise only the neuron changes, as it bleaches, and the still background is most of the field.
        bool isNoiseFree = Robust.Median(Array.FindAll(noise, sigma => sigma > 0)) < Quietest * (brightest - darkest);
        var blank = new List<(int Start, int End)>[movie.Height];
        for (int y = 0; y < movie.Height; y++)
        {
            blank[y] = Runs.Where(movie.Width, x => IsBlank((y * movie.Width) + x));
        }

        return live.Length == 0 || isNoiseFree || Array.TrueForAll(blank, runs => runs.Count == 0)
            ? null
            : new BlankAreas(movie, blank, image, Robust.Quantile(live, BackgroundQuantile));
    }

    /// <summary>The areas as rectangles: a run of a row grows downwards for as long as the next row repeats it.</summary>
    public IEnumerable<Artefact> Describe()
    {
        for (int y = 0; y < Height; y++)
        {
            foreach (var run in blank[y].Where(run => y == 0 || !blank[y - 1].Contains(run)))
            {
                int rows = blank.Skip(y).TakeWhile(runs => runs.Contains(run)).Count();
                string kind = image[Field.IndexOf(y, run.Start)] > background ? "white or saturated area" : "blank area";
                var area = new Region(y, run.Start, rows, run.End - run.Start);
                yield return new Artefact(kind, Bounds with { Region = area }, Treatment.LeftOut);
            }
        }
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        movie.Read(frame, region, pixels);
        for (int y = region.Top; y < region.Bottom; y++)
        {
            foreach (var (start, end) in blank[y])
            {
                Region part = new Region(y, start, 1, end - start).Intersect(region);
                if (part.Area > 0)
                {
                    pixels.Slice(region.IndexOf(y, part.Left), part.Width).Fill(background);
                }
            }
        }
    }
}
