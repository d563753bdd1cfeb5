namespace AstroBeats.Plugins;

/// <summary>Each cell's standard deviation, and its weight in a fit: one over its variance, or 0 where it is left out.</summary>
internal sealed record CellWeights(float[] Sigmas, float[] Weights)
{
    private const int NoiseFrames = 40;
    private const int SampledCells = 10_000;

    // The darkest cells count as if they had the noise of this quantile, or a few stray photons would decide the fit.
    private const double FloorQuantile = 0.6;

    public static CellWeights Measure(StageContext context, BinnedMovie cells, BlindSpots blind)
    {
        float[] sigmas =
            Filter.Smooth(PixelNoise.Measure(context, cells, NoiseFrames), cells.Height, cells.Width, Filter.TopHat(3));
        float floor = Robust.Quantile(Array.ConvertAll(Tiles.Spread(sigmas.Length, SampledCells), i => sigmas[i]), FloorQuantile);
        Rows.Clamp(sigmas, floor, float.PositiveInfinity);
        float[] weights = blind.InView(cells.Binning);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = sigmas[i] > 0 ? weights[i] / (sigmas[i] * sigmas[i]) : 0;
        }

        return new CellWeights(sigmas, weights);
    }
}
