namespace AstroBeats.Plugins;

/// <summary>
/// What turns a filter's response into σ. It is measured on the filter's own output, so that it holds for correlated noise,
/// as after denoising, and for dendrites that flicker more than the background. Events only brighten, so only dips are used.
/// </summary>
/// <param name="Centre">The response's median in the background.</param>
/// <param name="ByCell">A factor for each cell.</param>
/// <param name="ByFrame">A factor for each frame.</param>
/// <param name="Skewness">The background's. Photon noise reaches further up than down.</param>
internal sealed record NoiseScale(float Centre, float[] ByCell, float[] ByFrame, float Skewness)
{
    public static (NoiseScale Narrow, NoiseScale Wide) Measure(StageContext context, FilterResponses responses, Residual residual)
    {
        var sample = ResponseSample.Take(context, responses, residual);
        FilterDesign design = responses.Design;

        // In a movie only a few events long, the dips may be the rest on each side of one event, and say little about noise.
        float mostExcess = responses.Cells.Frames < 10 * design.Time.Weights.Length ? 4 : float.PositiveInfinity;
        (float[][][] Values, float[] Kernel)[] filters = [(sample.Narrow, design.Narrow), (sample.Wide, design.Wide)];
        NoiseScale[] scales = context.Map(filters, filter => Fit(filter.Values, filter.Kernel, mostExcess, sample, responses.Cells));

        // The wide filter has too few independent samples to show its skewness, which falls in proportion to a filter's width.
        double narrower = Reductions.Dot(design.Wide, design.Wide) / Reductions.Dot(design.Narrow, design.Narrow);
        return (scales[0], scales[1] with { Skewness = (float)(scales[0].Skewness * narrower) });
    }

    private static NoiseScale Fit(float[][][] values, float[] kernel, float mostExcess, ResponseSample sample, SignalMap cells)
    {
        // Skewed or coarsely quantised noise does not average to its median, which leaves the responses off centre.
        float[] background = Pool(values.Select(block => block[0]));
        float centre = Robust.Median(background);
        float Dips(float[] pooled) =>
            Array.FindAll(pooled, value => value < centre) is [_, ..] dips ? Robust.MadToSigma * (centre - Robust.Median(dips)) : 0;

        // Independent noise of 1 σ a cell gives this response. The truth is seldom much less.
        float white = (float)Reductions.Dot(kernel, kernel), floor = Math.Max(Dips(background), 0.8f * white);
        float NoiseOf(int kind) => kind == 0 ? floor : Math.Max(floor, Dips(Pool(values.Select(block => block[kind]))));
        float[] byClass = [.. Enumerable.Range(0, values[0].Length).Select(NoiseOf)];

        // Bleaching lowers the noise, on dendrites most. The noisier of them and the background sets each block's factor.
        float[] byBlock = Array.ConvertAll(values, block =>
        {
            float[] relative = [.. block.Select((part, kind) => Dips(Pool([part])) / byClass[kind])];
            float most = Math.Max(relative[0], relative.Skip(1).Where(ratio => ratio > 0).DefaultIfEmpty().Average());
            return most > 0 ? Math.Max(most, 0.7f) : 1;
        });

        float[] factors = Array.ConvertAll(byClass, sigma => 1 / Math.Min(sigma, mostExcess * white));
        float[] byCell = Array.ConvertAll(sample.Classes, kind => factors[kind]);
        byCell = Filter.Smooth(byCell, cells.Height, cells.Width, Filter.TopHat(3));
        float[] down = EdgeFactors(kernel, cells.Height), across = EdgeFactors(kernel, cells.Width);
        for (int y = 0; y < cells.Height; y++)
        {
            Span<float> row = byCell.AsSpan(y * cells.Width, cells.Width);
            Rows.Multiply(row, across, row);
            Rows.Scale(row, down[y], 0, row);
        }

        return new(centre, byCell, BetweenBlocks(byBlock, sample.Centres, cells.Frames), SkewnessOf(background, centre, floor));
    }

    private static float[] Pool(IEnumerable<float[]> parts) =>
        Array.FindAll(parts.Aggregate(Array.Empty<float>(), (all, part) => [.. all, .. part]), value => value != 0);

    // The third moment within 3.5 σ, which keeps events out and holds 83% of a slight skew.
    private static float SkewnessOf(float[] values, float centre, float sigma)
    {
        double count = 0, sum = 0, squares = 0, cubes = 0;
        foreach (float value in values)
        {
            if ((value - centre) / sigma is > -3.5f and < 3.5f and float z)
            {
                (count, sum, squares, cubes) = (count + 1, sum + z, squares + (z * z), cubes + (z * z * z));
            }
        }

        double mean = sum / count, variance = (squares / count) - (mean * mean);
        double skewness = ((cubes / count) - (3 * mean * variance) - (mean * mean * mean)) / Math.Pow(variance, 1.5) / 0.83;
        return count < 10_000 || !(skewness > 0) ? 0 : (float)Math.Min(skewness, 1.5);
    }

    private static float[] BetweenBlocks(float[] noise, int[] centres, int frames)
    {
        float[] factors = new float[frames];
        for (int frame = 0, block = 0; frame < frames; frame++)
        {
            block += block + 1 < centres.Length && frame >= centres[block + 1] ? 1 : 0;
            int later = Math.Min(block + 1, centres.Length - 1);
            float part = Math.Clamp((float)(frame - centres[block]) / Math.Max(1, centres[later] - centres[block]), 0, 1);
            factors[frame] = 1 / float.Lerp(noise[block], noise[later], part);
        }

        return factors;
    }

    // Mirroring counts the cells at an edge twice, which raises the noise there.
    private static float[] EdgeFactors(float[] kernel, int length)
    {
        float[] factors = new float[length], folded = new float[length];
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
