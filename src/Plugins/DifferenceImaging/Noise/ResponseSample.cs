namespace AstroBeats.Plugins;

/// <summary>Both filters' responses at a sample of cells, in a few blocks of frames, by class of resting brightness.</summary>
internal sealed class ResponseSample
{
    private const int MostBlocks = 12;
    private const int FramesPerBlock = 200;
    private const int FramesSampled = 16;
    private const int CellsPerClass = 400;
    private const int BackgroundCells = 12_000;
    private const int BandRows = 64;
    private const int SampledCells = 10_000;

    // The quantiles of brightness that part the classes: few cells are bright, and those differ most.
    private static readonly double[] ClassEdges = [0.7, 0.9, 0.97];

    private readonly FilterResponses responses;
    private readonly int[] starts;
    private readonly int[] slots;
    private readonly int[][] chosen;
    private readonly int length;

    public ResponseSample(StageContext context, FilterResponses responses, float[] resting)
    {
        this.responses = responses;
        BinnedMovie cells = responses.Cells;
        length = Math.Min(cells.Frames, responses.Design.Baseline.Window);
        int blocks = Math.Clamp(cells.Frames / Math.Max(length, FramesPerBlock), 1, MostBlocks);
        starts = Blocks.Starts(cells.Frames, length, blocks);
        slots = Tiles.Spread(length, FramesSampled);
        Centres = Array.ConvertAll(starts, start => start + (length / 2));
        Classes = Classify(cells, resting, responses.Design);
        chosen = [.. Enumerable.Range(0, ClassEdges.Length + 1)
            .Select(kind => Choose(kind, kind == 0 ? BackgroundCells / blocks : CellsPerClass))];

        float[][][] Table() =>
            [.. starts.Select(_ => Array.ConvertAll(chosen, members => new float[members.Length * slots.Length]))];
        Narrow = Table();
        Wide = Table();
        Box[] bands = Tiles.Bands(cells, BandRows, cells.Frames);
        context.For(bands.Length * blocks, job => Take(job / bands.Length, bands[job % bands.Length].Region));
    }

    /// <summary>Each cell's class; 0 is the background.</summary>
    public int[] Classes { get; }

    /// <summary>Each block's middle frame.</summary>
    public int[] Centres { get; }

    /// <summary>The narrow filter's responses by block and class. A hidden cell gives 0.</summary>
    public float[][][] Narrow { get; }

    /// <summary>The wide filter's.</summary>
    public float[][][] Wide { get; }

    private static int[] Classify(BinnedMovie cells, float[] resting, FilterDesign design)
    {
        resting = Filter.Smooth(resting, cells.Height, cells.Width, design.Narrow);
        float[] sample = Array.ConvertAll(Tiles.Spread(resting.Length, SampledCells), i => resting[i]);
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

    private int[] Choose(int kind, int most)
    {
        float[] weights = responses.Design.Noise.Weights;
        int[] members = [.. Enumerable.Range(0, Classes.Length).Where(cell => Classes[cell] == kind && weights[cell] > 0)];
        return Array.ConvertAll(Tiles.Spread(members.Length, most), k => members[k]);
    }

    private void Take(int block, Region band)
    {
        int offset = band.Top * band.Width;
        int SlotOf(int frame) => Array.IndexOf(slots, frame - starts[block]);
        void Note(int frame, Span<float> narrow, Span<float> wide, float skewShare)
        {
            for (int kind = 0; kind < chosen.Length; kind++)
            {
                int place = SlotOf(frame) * chosen[kind].Length;
                Sampling.Gather(narrow[..band.Area], offset, chosen[kind], Narrow[block][kind].AsSpan(place));
                Sampling.Gather(wide[..band.Area], offset, chosen[kind], Wide[block][kind].AsSpan(place));
            }
        }

        responses.Scan(new Box(starts[block], length, band), Note, frame => SlotOf(frame) >= 0);
    }
}
