namespace AstroBeats.Plugins;

/// <summary>What turns a filter's response into σ: its centre, then a factor for each cell and one for each frame.</summary>
internal sealed record Factors(float Centre, float[] ByCell, float[] ByFrame);

/// <summary>
/// The noise of both filters, measured on their own output, so that it holds for noise that is correlated, as after
/// denoising, and for dendrites that flicker more than the background. Events only brighten, so only dips are used.
/// </summary>
internal sealed record NoiseScale(Factors Narrow, Factors Wide)
{
    private const int MostBlocks = 12, FramesPerBlock = 200, CellsPerClass = 400, FramesSampled = 12;

    // Cells are classed by resting brightness, at these quantiles: few are bright, and those differ most.
    private static readonly double[] ClassEdges = [0.7, 0.9, 0.97];

    public static NoiseScale Measure(StageContext context, FilterResponses responses, Residual residual)
    {
        SignalMap cells = responses.Cells;
        FilterDesign design = responses.Design;
        int[] classes = Classify(cells, residual, design);
        int[][] samples = [.. Enumerable.Range(0, ClassEdges.Length + 1).Select(kind =>
        {
            int[] members = [.. Enumerable.Range(0, classes.Length).Where(cell => classes[cell] == kind && design.Weights[cell] > 0)];
            return Array.ConvertAll(Tiles.Spread(members.Length, CellsPerClass), k => members[k]);
        })];

        int length = Math.Min(cells.Frames, design.Baseline.Window), count = Math.Clamp(cells.Frames / Math.Max(length, FramesPerBlock), 1, MostBlocks);
        int[] starts = [.. Enumerable.Range(0, count).Select(k => count == 1 ? (cells.Frames - length) / 2 : (int)((long)k * (cells.Frames - length) / (count - 1)))];
        int[] frames = Tiles.Spread(length, FramesSampled);
        float[][][] Table() => [.. starts.Select(_ => Array.ConvertAll(samples, members => new float[members.Length * frames.Length]))];
        float[][][] narrow = Table(), wide = Table();
        Box[] bands = Tiles.Bands(cells, 64, cells.Frames);
        context.For(bands.Length * count, job =>
        {
            var (block, band) = Math.DivRem(job, bands.Length);
            Region region = bands[band].Region;
            responses.Scan(new Box(starts[block], length, region), (frame, narrowNow, wideNow) =>
            {
                int slot = Array.IndexOf(frames, frame - starts[block]);
                for (int kind = 0; kind < samples.Length && slot >= 0; kind++)
                {
                    for (int k = 0; k < samples[kind].Length; k++)
                    {
                        if (samples[kind][k] - (region.Top * region.Width) is var cell && cell >= 0 && cell < region.Area)
                        {
                            narrow[block][kind][(k * frames.Length) + slot] = narrowNow[cell];
                            wide[block][kind][(k * frames.Length) + slot] = wideNow[cell];
                        }
                    }
                }
            });
        });

        int[] centres = Array.ConvertAll(starts, start => start + (length / 2));

        // In a movie only a few events long, the dips may be the rest on each side of one event, and say little about noise.
        float most = cells.Frames < 10 * design.Time.Weights.Length ? 4 : float.PositiveInfinity;
        return new(Fit(narrow, design.Narrow, most, classes, centres, cells), Fit(wide, design.Wide, most, classes, centres, cells));
    }

    private static int[] Classify(SignalMap cells, Residual residual, FilterDesign design)
    {
        float[] resting = new float[cells.Field.Area];
        Binning.Mean(residual.Resting.Span, residual.Height, residual.Width, cells.Binning, resting);
        resting = Filter.Smooth(resting, cells.Height, cells.Width, design.Narrow);
        float[] sample = Array.ConvertAll(Tiles.Spread(resting.Length, 10_000), i => resting[i]);

        // A class needs enough cells to hold more than one or two events.
        float[] edges = [.. ClassEdges.Where(edge => (1 - edge) * resting.Length >= CellsPerClass).Select(edge => Robust.Quantile(sample, edge))];
        return Array.ConvertAll(resting, value => Array.FindLastIndex(edges, edge => value > edge) + 1);
    }

    private static Factors Fit(float[][][] values, float[] kernel, float mostExcess, int[] classes, int[] centres, SignalMap cells)
    {
        // Skewed or coarsely quantised noise does not average to its median, which leaves the responses off centre.
        float centre = Robust.Median([.. values.SelectMany(block => block[0]).Where(value => value != 0)]);
        foreach (float[] sample in values.SelectMany(block => block))
        {
            for (int i = 0; i < sample.Length; i++)
            {
                sample[i] -= sample[i] == 0 ? 0 : centre;
            }
        }

        // Independent noise of 1 σ a cell gives this response. The truth is seldom much less.
        float white = (float)Reductions.Dot(kernel, kernel);
        float[] byClass = new float[values[0].Length];
        for (int kind = 0; kind < byClass.Length; kind++)
        {
            byClass[kind] = Math.Max(Dips(values.SelectMany(block => block[kind])), kind == 0 ? 0.8f * white : byClass[0]);
        }

        // Bleaching lowers the noise, on dendrites most. The noisier of them and the background sets each block's factor.
        float Relative(float[][] block, int from, int to) =>
            Dips(Enumerable.Range(from, to - from).SelectMany(kind => block[kind].Select(value => value / byClass[kind])));
        float[] byBlock = Array.ConvertAll(values, block => Math.Max(Relative(block, 0, 2), Relative(block, 2, byClass.Length)));
        byClass = Array.ConvertAll(byClass, sigma => Math.Min(sigma, mostExcess * white));
        float[] byFrame = new float[cells.Frames];
        for (int frame = 0, block = 0; frame < byFrame.Length; frame++)
        {
            block += block + 1 < centres.Length && frame >= centres[block + 1] ? 1 : 0;
            int later = Math.Min(block + 1, centres.Length - 1);
            float part = Math.Clamp((float)(frame - centres[block]) / Math.Max(1, centres[later] - centres[block]), 0, 1);
            byFrame[frame] = 1 / float.Lerp(Known(byBlock[block]), Known(byBlock[later]), part);
        }

        float[] byCell = Filter.Smooth(Array.ConvertAll(classes, kind => 1 / byClass[kind]), cells.Height, cells.Width, Filter.TopHat(3));
        float[] down = EdgeFactors(kernel, cells.Height), across = EdgeFactors(kernel, cells.Width);
        for (int y = 0; y < cells.Height; y++)
        {
            Span<float> row = byCell.AsSpan(y * cells.Width, cells.Width);
            Rows.Multiply(row, across, row);
            Rows.Scale(row, down[y], 0, row);
        }

        return new Factors(centre, byCell, byFrame);

        static float Known(float relative) => relative > 0 ? Math.Max(relative, 0.7f) : 1;
    }

    // Half of a normal distribution's dips are deeper than 0.6745 σ.
    private static float Dips(IEnumerable<float> values) => -Robust.Median([.. values.Where(value => value < 0)]) * Robust.MadToSigma;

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
