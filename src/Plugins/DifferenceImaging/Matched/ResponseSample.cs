namespace AstroBeats.Plugins;

/// <summary>Both filters' responses at a sample of cells, in a few blocks of frames, by class of resting brightness.</summary>
/// <param name="Classes">Each cell's class; 0 is the background.</param>
/// <param name="Centres">Each block's middle frame.</param>
/// <param name="Narrow">The narrow filter's responses by block and class. A frame in an action potential gives 0.</param>
/// <param name="Wide">The wide filter's.</param>
internal sealed record ResponseSample(int[] Classes, int[] Centres, float[][][] Narrow, float[][][] Wide)
{
    private const int MostBlocks = 12, FramesPerBlock = 200, FramesSampled = 16, CellsPerClass = 400, BackgroundCells = 12_000;

    // The quantiles of brightness that part the classes: few cells are bright, and those differ most.
    private static readonly double[] ClassEdges = [0.7, 0.9, 0.97];

    public static ResponseSample Take(StageContext context, FilterResponses responses, Residual residual)
    {
        SignalMap cells = responses.Cells;
        FilterDesign design = responses.Design;
        int length = Math.Min(cells.Frames, design.Baseline.Window);
        int blocks = Math.Clamp(cells.Frames / Math.Max(length, FramesPerBlock), 1, MostBlocks), spare = cells.Frames - length;
        int[] starts = [.. Enumerable.Range(0, blocks).Select(k => blocks == 1 ? spare / 2 : (int)((long)k * spare / (blocks - 1)))];
        int[] frames = Tiles.Spread(length, FramesSampled), classes = Classify(cells, residual, design);
        int[][] chosen = [.. Enumerable.Range(0, ClassEdges.Length + 1).Select(kind =>
        {
            int[] members = [.. Enumerable.Range(0, classes.Length).Where(cell => classes[cell] == kind && design.Weights[cell] > 0)];
            return Array.ConvertAll(Tiles.Spread(members.Length, kind == 0 ? BackgroundCells / blocks : CellsPerClass), k => members[k]);
        })];

        float[][][] Table() => [.. starts.Select(_ => Array.ConvertAll(chosen, members => new float[members.Length * frames.Length]))];
        float[][][] narrow = Table(), wide = Table();
        Box[] bands = Tiles.Bands(cells, 64, cells.Frames);
        context.For(bands.Length * blocks, job =>
        {
            var (block, band) = Math.DivRem(job, bands.Length);
            Region region = bands[band].Region;
            responses.Scan(new Box(starts[block], length, region), (frame, narrowNow, wideNow) =>
            {
                int slot = Array.IndexOf(frames, frame - starts[block]);
                for (int kind = 0; kind < chosen.Length && slot >= 0; kind++)
                {
                    int[] members = chosen[kind];
                    for (int k = 0, place = slot * members.Length; k < members.Length; k++, place++)
                    {
                        if (members[k] - (region.Top * region.Width) is var cell && cell >= 0 && cell < region.Area)
                        {
                            (narrow[block][kind][place], wide[block][kind][place]) = (narrowNow[cell], wideNow[cell]);
                        }
                    }
                }
            });
        });
        return new(classes, Array.ConvertAll(starts, start => start + (length / 2)), narrow, wide);
    }

    private static int[] Classify(SignalMap cells, Residual residual, FilterDesign design)
    {
        float[] resting = new float[cells.Field.Area];
        Binning.Mean(residual.Resting.Span, residual.Height, residual.Width, cells.Binning, resting);
        resting = Filter.Smooth(resting, cells.Height, cells.Width, design.Narrow);
        float[] sample = Array.ConvertAll(Tiles.Spread(resting.Length, 10_000), i => resting[i]);
        int[] classes = new int[resting.Length];

        // A class needs enough cells to hold more than one or two events.
        foreach (double edge in Array.FindAll(ClassEdges, edge => (1 - edge) * resting.Length >= CellsPerClass))
        {
            float level = Robust.Quantile(sample, edge);
            for (int cell = 0; cell < classes.Length; cell++)
            {
                classes[cell] += resting[cell] > level ? 1 : 0;
            }
        }

        return classes;
    }
}
