namespace AstroBeats.Plugins;

/// <summary>
/// What turns a filter's response into σ. It is measured on the filter's own output, so that it holds for correlated noise,
/// as after denoising, and for dendrites that flicker more than the background. Events only brighten, so only dips are used.
/// </summary>
/// <param name="Centres">The response's median at each cell.</param>
/// <param name="ByCell">A factor for each cell.</param>
/// <param name="ByFrame">A factor for each frame.</param>
/// <param name="Skewness">The skewness at each cell of the response to one frame.</param>
internal sealed record NoiseScale(float[] Centres, float[] ByCell, float[] ByFrame, float[] Skewness)
{
    // Skewed noise has short dips, so they are trusted only down to this share of what independent cells would give.
    private const float LeastShareOfWhite = 0.92f;

    // Bleaching is believed to lower the noise to this share.
    private const float LeastShareOfUsual = 0.7f;

    // In a movie shorter than this many templates, the dips may be the rest on each side of one event.
    // They then count for at most this many times the noise of independent cells.
    private const int ShortMovie = 10;
    private const float MostExcessWhenShort = 4;

    // A filter's far tail comes from its largest weights, and is this much longer than its skewness alone says.
    private const float TailFactor = 1.25f;

    // A pulse that spreads over neighbouring cells widens the response by up to this factor, and skews it all the same.
    private const float SharedPhotons = 1.3f;

    /// <summary>The background's noise over what independent cells would give.</summary>
    public float Excess { get; private init; }

    public static (NoiseScale Narrow, NoiseScale Wide) Measure(StageContext context, FilterResponses responses, float[] resting)
    {
        var sample = new ResponseSample(context, responses, resting);
        FilterDesign design = responses.Design;
        float[] byFrame = FrameNoise.Measure(context, design.Time);
        (float[][][] Values, float[] Kernel)[] filters = [(sample.Narrow, design.Narrow), (sample.Wide, design.Wide)];
        NoiseScale[] scales = context.Map(filters, filter => Fit(filter.Values, filter.Kernel, sample, responses, byFrame));
        return (scales[0], scales[1]);
    }

    private static NoiseScale Fit(
        float[][][] values, float[] kernel, ResponseSample sample, FilterResponses responses, float[] byFrame)
    {
        Region field = responses.Cells.Field;
        float[][] pooled = [.. Enumerable.Range(0, values[0].Length).Select(kind => Pool(values.Select(block => block[kind])))];
        float[] centres = Array.ConvertAll(pooled, responses => Robust.Median(responses));
        float Dips(float[] responses, int kind) => Array.FindAll(responses, value => value < centres[kind]) is [_, ..] dips
            ? Robust.MadToSigma * (centres[kind] - Robust.Median(dips))
            : 0;

        // Independent noise of 1 σ a cell gives this response.
        float white = (float)Reductions.Dot(kernel, kernel);
        float floor = Math.Max(Dips(pooled[0], 0), LeastShareOfWhite * white);
        float[] byClass = [.. pooled.Select((responses, kind) => Math.Max(floor, Dips(responses, kind)))];

        // Bleaching lowers the noise, on dendrites most. The noisier of them and the background sets each block's factor.
        float[] byBlock = Array.ConvertAll(values, block =>
        {
            float[] relative = [.. block.Select((part, kind) => Dips(Pool([part]), kind) / Dips(pooled[kind], kind))];
            float most = Math.Max(relative[0], relative.Skip(1).Where(ratio => ratio > 0).DefaultIfEmpty().Average());
            return most > 0 && float.IsFinite(most) ? Math.Max(most, LeastShareOfUsual) : 1;
        });

        bool isShort = responses.Cells.Frames < ShortMovie * responses.Design.Time.Weights.Length;
        float[] factors =
            Array.ConvertAll(byClass, sigma => 1 / (isShort ? Math.Min(sigma, MostExcessWhenShort * white) : sigma));
        float[] ByCell(float[] byKind) =>
            Filter.Smooth(Array.ConvertAll(sample.Classes, kind => byKind[kind]), field.Height, field.Width, Filter.TopHat(3));
        float[] byCell = ByCell(factors);
        float[] cubes = Array.ConvertAll(kernel, weight => weight * weight * weight);
        float[] skewness = Filter.Smooth(responses.Design.Noise.Skewness, field.Height, field.Width, cubes);
        Rows.Scale(skewness, TailFactor / (white * white * white), 0, skewness);

        float[] down = EdgeFactors(kernel, field.Height);
        float[] across = EdgeFactors(kernel, field.Width);
        for (int y = 0, i = 0; y < field.Height; y++)
        {
            for (int x = 0; x < field.Width; x++, i++)
            {
                // Noise beyond the cells' own, such as the specimen's flicker, is not skewed by the photons.
                float share = Math.Min(1, SharedPhotons * byCell[i] * white);
                skewness[i] *= share * share / (down[y] * across[x]);
                byCell[i] *= down[y] * across[x];
            }
        }

        return new NoiseScale(ByCell(centres), byCell, BetweenBlocks(byBlock, sample.Centres, byFrame), skewness)
        {
            Excess = floor / white,
        };
    }

    private static float[] Pool(IEnumerable<float[]> parts) =>
        Array.FindAll(parts.Aggregate(Array.Empty<float>(), (all, part) => [.. all, .. part]), value => value != 0);

    private static float[] BetweenBlocks(float[] noise, int[] centres, float[] byFrame)
    {
        float[] factors = new float[byFrame.Length];
        for (int frame = 0, block = 0; frame < factors.Length; frame++)
        {
            block += block + 1 < centres.Length && frame >= centres[block + 1] ? 1 : 0;
            int later = Math.Min(block + 1, centres.Length - 1);
            float part = Math.Clamp((float)(frame - centres[block]) / Math.Max(1, centres[later] - centres[block]), 0, 1);
            float slow = float.Lerp(noise[block], noise[later], part);
            factors[frame] = 1 / (byFrame[frame] > 1 ? Math.Max(slow, byFrame[frame]) : slow);
        }

        return factors;
    }

    // Mirroring counts the cells at an edge twice, which raises the noise there.
    private static float[] EdgeFactors(float[] kernel, int length)
    {
        float[] factors = new float[length];
        float[] folded = new float[length];
        for (int i = 0; i < length; i++)
        {
            Array.Clear(folded);
            for (int k = 0; k < kernel.Length; k++)
            {
                folded[Filter.Mirror(i - (kernel.Length / 2) + k, length)] += kernel[k];
            }

            factors[i] = (float)Math.Sqrt(Reductions.Dot(kernel, kernel) / Reductions.Dot(folded, folded));
        }

        return factors;
    }
}
