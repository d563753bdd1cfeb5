namespace AstroBeats.Plugins;

/// <summary>What a movie's values are.</summary>
public enum MovieValues
{
    Auto,
    Counts,
    DeltaFOverF,
}

/// <remarks>
/// Dividing by F0 erases the neuron that the mask, the baseline and the classifier all rely on. It survives in the noise:
/// shot noise in ΔF/F0 has a variance of 1 / F0, so (1 + ΔF/F0) / variance is the recording again, up to a constant.
/// </remarks>
[Stage("Gives a ΔF/F0 movie its resting neuron back, from each pixel's noise. Other movies pass unchanged.")]
[Uses<CameraModel>]
[Makes<Movie>]
[Makes<CameraModel>]
public sealed class RestoreBrightness : IStage
{
    private const int NoiseFrames = 600;
    private const int SampledFrames = 31;
    private const int SampledPixels = 4000;

    // No pixel is made more than this many times brighter or dimmer than the usual one.
    private const float MostContrast = 25;

    // A ΔF/F0 movie's median lies this near 0, and noise takes at least this share of its pixels below.
    private const double NearZero = 0.5;
    private const double LeastNegative = 0.02;

    // A neuron is this quantile of the image, this many σ above the median and with at least this share of the usual noise.
    private const double NeuronQuantile = 0.99;
    private const double NeuronSigmas = 2;
    private const double NeuronNoise = 0.95;

    // A variance from a few hundred frames is rough, and neighbours share their brightness.
    private static readonly float[] Blur = Filter.Gaussian(0.7, 2);

    [Parameter("Auto takes a movie for ΔF/F0 when it rests near 0, with noise under 1 and no bright neuron.")]
    public MovieValues Input { get; set; }

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        context.Set(movie);
        context.Set(context.Find<CameraModel>() ?? new CameraModel(0, double.NaN, OffsetSource.Assumed));
        if (Input == MovieValues.Counts || (Input == MovieValues.Auto && !LiesAroundZero(movie)))
        {
            return;
        }

        float[] noise = PixelNoise.Measure(context, movie, NoiseFrames);
        float usual = Robust.Median(Array.FindAll(noise, sigma => sigma > 0));
        if (Input == MovieValues.Auto)
        {
            float[] resting = Projection.Median(context, movie, Tiles.Spread(movie.Frames, SampledFrames));
            if (usual is 0 or >= 1 || ShowsBrightNeuron(resting, noise, usual))
            {
                return;
            }

            context.Warn(
                "The values look like ΔF/F0 and are treated as such. If they are not, set RestoreBrightness.Input=Counts.");
        }

        float[] brightness = Array.ConvertAll(noise, sigma => sigma > 0 ? usual / sigma * (usual / sigma) : 1);
        Rows.Clamp(brightness, 1 / MostContrast, MostContrast);
        context.Set(new CameraModel(0, double.NaN, OffsetSource.Measured) { IsRelative = true });
        context.Set<Movie>(new Restored(movie, Filter.Smooth(brightness, movie.Height, movie.Width, Blur)));
    }

    private static bool LiesAroundZero(Movie movie)
    {
        float[] frame = movie.ReadFrame(movie.Frames / 2);
        float[] sample = Array.ConvertAll(Tiles.Spread(frame.Length, SampledPixels), i => frame[i]);
        return Math.Abs(Robust.Median(sample)) < NearZero && Robust.Quantile(sample, LeastNegative) < 0;
    }

    // With only the background subtracted, the neuron still stands out, and its pixels are the noisier ones.
    private static bool ShowsBrightNeuron(float[] resting, float[] noise, float usual)
    {
        float[] sorted = [.. resting];
        float middle = Robust.Median(sorted);
        float top = Robust.Quantile(sorted, NeuronQuantile);
        float noiseAtTop = Robust.Median([.. noise.Where((_, i) => resting[i] >= top)]);
        return top - middle > NeuronSigmas * usual && noiseAtTop > NeuronNoise * usual;
    }

    private sealed class Restored(Movie movie, float[] brightness) : Movie(movie.Frames, movie.Height, movie.Width)
    {
        public override void Read(int frame, Region region, Span<float> pixels)
        {
            movie.Read(frame, region, pixels);
            Rows.Scale(pixels, 1, 1, pixels[..region.Area]);
            for (int y = region.Top; y < region.Bottom; y++)
            {
                Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
                Rows.Multiply(row, brightness.AsSpan(Field.IndexOf(y, region.Left)), row);
            }
        }
    }
}
