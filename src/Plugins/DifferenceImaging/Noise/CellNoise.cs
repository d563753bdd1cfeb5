namespace AstroBeats.Plugins;

/// <summary>The noise of each cell of the residual: how wide it is, and how much further up than down it reaches.</summary>
/// <param name="Weights">One over the standard deviation; 0 where the cell is always left out.</param>
/// <param name="Skewness">0 for many photons. Where they are sparse, each is a tall pulse and this is large.</param>
/// <param name="Excess">How far the mean lies above the median, in the movie's units.</param>
internal sealed record CellNoise(float[] Weights, float[] Skewness, float[] Excess)
{
    private const int NoiseFrames = 200;
    private const int SampledCells = 10_000;
    private const double BackgroundQuantile = 0.2;
    private const double BrightestQuantile = 0.99;

    // A cell that seems quieter than this share of its neighbours' noise was lucky in the frames sampled.
    private const float QuietestShare = 0.85f;

    // An unlit corner has almost no noise, but it has the baseline's errors. It counts as having this share of the typical noise.
    private const float DarkShare = 0.5f;

    // Beyond this skewness a cell holds a few tall pulses, and its noise counts as wider in proportion. Otherwise the unlit
    // cells beside a spine would outweigh the spine.
    private const float SparseSkewness = 1.2f;

    // The baseline follows a cell's light to about this share, which is the limit in a movie without noise.
    private const float BaselineAccuracy = 0.015f;

    // A movie is without noise when it has at most this many times that of its rounding, or this share of the baseline's error.
    private const float OnlyRounding = 1.5f;
    private const float Faintest = 0.01f;

    // Coarse steps are noise too, unless they are below this share of the baseline's error.
    private const float NoiseFreeShare = 0.25f;

    public static CellNoise Measure(StageContext context, BinnedMovie cells, float[] resting, BlindSpots blind)
    {
        float[] rough = PixelNoise.Measure(context, cells, NoiseFrames);
        float[] seen = ShareSeen(cells, blind);
        float[] inView = blind.InView(cells.Binning);
        float[] around = Filter.Smooth(rough, cells.Height, cells.Width, Filter.TopHat(3));
        for (int i = 0; i < rough.Length; i++)
        {
            // Lines that were left out hold no noise, and lower the mean by their share.
            rough[i] = seen[i] > 0 ? inView[i] * Math.Max(rough[i], QuietestShare * around[i]) / seen[i] : 0;
        }

        var shape = NoiseShape.Measure(context, cells, rough, blind);
        float[] sample = Array.ConvertAll(Tiles.Spread(resting.Length, SampledCells), i => resting[i]);
        float background = Robust.Quantile(sample, BackgroundQuantile);
        float rounding = Rounding(context.Get<Movie>()) / cells.Binning;
        float contrast = Robust.Quantile(sample, BrightestQuantile) - background;
        float stillFloor = BaselineAccuracy * (contrast > 0 ? contrast : Math.Max(1, Math.Abs(background)));
        float typical = shape.At(Robust.Median([.. rough.Where((_, i) => inView[i] > 0)])).Width;
        bool isNoiseFree = typical < Math.Max(OnlyRounding * rounding, Faintest * stillFloor)
            && typical < NoiseFreeShare * stillFloor;
        var noise = new CellNoise(new float[rough.Length], new float[rough.Length], new float[rough.Length]);
        for (int i = 0; i < rough.Length; i++)
        {
            var (width, skewness, excess) = shape.At(rough[i]);
            float floor = Math.Max(rounding, BaselineAccuracy * (resting[i] - background));
            float sigma = Math.Max(
                width * Math.Max(1, skewness / SparseSkewness), Math.Max(floor, isNoiseFree ? stillFloor : DarkShare * typical));
            float share = sigma > 0 ? width / sigma : 0;
            noise.Weights[i] = sigma > 1e-30f ? inView[i] / sigma : 0;
            noise.Skewness[i] = isNoiseFree ? 0 : skewness * share * share * share;
            noise.Excess[i] = isNoiseFree ? 0 : excess;
        }

        return noise;
    }

    private static float[] ShareSeen(BinnedMovie cells, BlindSpots blind)
    {
        int[] frames = blind.SpreadFrames(NoiseFrames);
        float[] share = new float[cells.Field.Area];
        float[] seen = new float[share.Length];
        Array.Fill(share, 1);
        foreach (int frame in frames.Where(blind.Interrupts))
        {
            Array.Fill(seen, 1);
            blind.Clear(frame, cells.Field, cells.Binning, seen);
            Rows.Scale(seen, 1, -1, seen);
            Rows.Add(seen, 1f / frames.Length, share);
        }

        return share;
    }

    // Values that come in steps are uncertain by a step over √12, however still they seem.
    private static float Rounding(Movie movie)
    {
        const int SampledRows = 16;
        float step = float.PositiveInfinity;
        foreach (int row in Tiles.Spread(movie.Height, SampledRows))
        {
            float[] values = movie.Read(new Box(movie.Frames / 2, 1, new Region(row, 0, 1, movie.Width)));
            for (int x = 1; x < values.Length; x++)
            {
                float difference = Math.Abs(values[x] - values[x - 1]);
                step = difference > 0 ? Math.Min(step, difference) : step;
            }
        }

        return float.IsFinite(step) ? step / MathF.Sqrt(12) : 0;
    }
}
