namespace AstroBeats.Plugins;

/// <summary>A frame's shift and its standard error, in pixels.</summary>
internal sealed record Estimate(double Y, double X, double Error);

/// <summary>Locates frames against a reference: a search on the coarsest level of a pyramid, refined on each finer one.</summary>
internal sealed class Registration
{
    // Levels are added until the search reaches at most the second number of cells, or they would be smaller than the first.
    private const int SmallestLevel = 32;
    private const int MostSearched = 3;

    // A frame is clipped at this many times the height of the reference's brightest cells above its mean.
    private const float Headroom = 1.5f;
    private const double BrightestQuantile = 0.995;

    private readonly int cell;
    private readonly double maxShift;
    private readonly float headroom;
    private readonly List<Template> levels = [];

    public Registration(float[] reference, Region field, int cell, double maxShift)
    {
        this.cell = cell;
        this.maxShift = maxShift;
        int height = field.Height;
        int width = field.Width;
        int size = 1;
        do
        {
            int factor = levels.Count == 0 ? cell : 2;
            reference = Binning.Mean(reference, height, width, factor);
            height /= factor;
            width /= factor;
            size *= factor;
            if (levels.Count == 0)
            {
                headroom = Headroom * (Robust.Quantile([.. reference], BrightestQuantile) - reference.Average());
            }

            levels.Add(new Template(reference, height, width, (int)Math.Ceiling(maxShift / size)));
        }
        while (maxShift / size > MostSearched + 0.5 && Math.Min(height, width) / 2 >= SmallestLevel);
    }

    /// <summary>Null when the frame does not resemble the reference, or the image has nothing to hold on to.</summary>
    public Estimate? Locate(BinnedMovie cells, int frame)
    {
        using var pyramid = new Scratch(levels[0].Field.Area, levels.Count);
        cells.Read(frame, cells.Field, pyramid[0]);

        // One bright event can outshine a dim neuron, and would be matched to whatever branch lies nearest.
        Rows.Clamp(pyramid[0], float.NegativeInfinity, (float)(Reductions.Sum(pyramid[0]) / levels[0].Field.Area) + headroom);
        for (int i = 1; i < levels.Count; i++)
        {
            Binning.Mean(pyramid[i - 1], levels[i - 1].Field.Height, levels[i - 1].Field.Width, 2, pyramid[i]);
        }

        // A distant match must beat staying put.
        Estimate guess = levels[^1].Search(pyramid[levels.Count - 1]);
        Estimate? found = Refine(pyramid, guess);
        Estimate? near = guess is { Y: 0, X: 0 } ? null : Refine(pyramid, new Estimate(0, 0, 1));
        return found is null || near?.Error < found.Error ? near : found;
    }

    private Estimate? Refine(Scratch pyramid, Estimate? estimate)
    {
        for (int i = levels.Count - 1; i >= 0 && estimate is not null; i--)
        {
            int size = i == 0 ? cell : 2;
            Estimate? found = levels[i].Refine(pyramid[i], estimate);
            estimate = found is null ? null : new Estimate(found.Y * size, found.X * size, found.Error * size);
        }

        return estimate is not null && Math.Max(Math.Abs(estimate.Y), Math.Abs(estimate.X)) <= maxShift + cell ? estimate : null;
    }
}
