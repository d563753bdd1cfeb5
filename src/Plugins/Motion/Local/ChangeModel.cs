using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The ways in which a frame can differ from the resting image without a transient.</summary>
internal enum Term
{
    Offset,
    Gain,
    Down,
    Across,
    Blur,
}

/// <summary>
/// Explains a small change of a binned frame, in a window around each node, by least squares: added light, a gain, a shift
/// (the resting image's slope) and a blur (its curvature). This is Lucas and Kanade's method with three more terms.
/// </summary>
internal sealed class ChangeModel
{
    public const int Terms = 5;

    // Before any evidence a gain, a shift in cells or a blur in square pixels is taken to be within about this.
    // It keeps a window with no structure from explaining its noise.
    private const double Prior = 0.5;

    private static readonly float[] Window = Filter.Gaussian(0.8, 2);

    private readonly float[][] weighted;
    private readonly float[] inverses;

    /// <param name="likeness">The resting image.</param>
    /// <param name="binning">Pixels along the side of a cell.</param>
    /// <param name="grid">The nodes, over the cells.</param>
    /// <param name="weights">One over each cell's noise variance.</param>
    public ChangeModel(Likeness likeness, int binning, NodeGrid grid, float[] weights)
    {
        Grid = grid;
        Floor = likeness.Floor;
        Structure = likeness.Binned(likeness.Structure, binning);
        float[] ones = new float[Structure.Length];
        Array.Fill(ones, 1);
        Images = [ones, Structure, Slope(grid.Field.Width, 0), Slope(1, 1), likeness.Binned(likeness.Blurring, binning)];
        weighted = Array.ConvertAll(Images, image =>
        {
            float[] product = new float[image.Length];
            Rows.Multiply(image, weights, product);
            return product;
        });
        inverses = new float[Terms * Terms * grid.Nodes.Area];
        Errors = Array.ConvertAll(Images, _ => new float[grid.Nodes.Area]);
        Invert();
    }

    public NodeGrid Grid { get; }

    public float Floor { get; }

    public float[] Structure { get; }

    /// <summary>What one unit of each term adds to each cell.</summary>
    public float[][] Images { get; }

    /// <summary>The standard error of each term at each node.</summary>
    public float[][] Errors { get; }

    /// <summary>Each term's value at each node that best explains a misfit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[][] Explain(ReadOnlySpan<float> misfit)
    {
        int nodes = Grid.Nodes.Area;
        using var sums = new Scratch(nodes, Terms);
        using var product = new Scratch(nodes);
        for (int term = 0; term < Terms; term++)
        {
            WindowSums(misfit, weighted[term], sums[term]);
        }

        float[][] values = new float[Terms][];
        for (int term = 0; term < Terms; term++)
        {
            values[term] = new float[nodes];
            for (int other = 0; other < Terms; other++)
            {
                Rows.Multiply(inverses.AsSpan(((term * Terms) + other) * nodes), sums[other], product.Span);
                Rows.Add(product.Span, 1, values[term]);
            }
        }

        return values;
    }

    // The window's centre has a weight of 1, so that the inverse of the normal matrix is about the terms' covariance.
    private void WindowSums(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> target)
    {
        using var tiles = new Scratch(Grid.Nodes.Area);
        Grid.Sum(a, b, tiles.Span);
        Filter.Smooth(tiles.Span, Grid.Nodes, Window, target, Grid.Nodes);
        float centre = Window[Window.Length / 2];
        Rows.Scale(target, 1 / (centre * centre), 0, target);
    }

    // A specimen that moves towards greater indices lowers the cells where it slopes upwards.
    private float[] Slope(int step, int axis)
    {
        Region field = Grid.Field;
        float[] slope = new float[field.Area];
        for (int y = 1 - axis; y < field.Height - 1 + axis; y++)
        {
            int start = field.IndexOf(y, axis);
            Span<float> row = slope.AsSpan(start, field.Width - (2 * axis));
            Rows.Mix(Structure.AsSpan(start - step), 0.5f, Structure.AsSpan(start + step), -0.5f, row);
        }

        return slope;
    }

    private void Invert()
    {
        int nodes = Grid.Nodes.Area;
        for (int entry = 0; entry < Terms * Terms; entry++)
        {
            WindowSums(Images[entry / Terms], weighted[entry % Terms], inverses.AsSpan(entry * nodes, nodes));
        }

        Span<double> matrix = stackalloc double[Terms * Terms];
        for (int node = 0; node < nodes; node++)
        {
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                matrix[entry] = inverses[(entry * nodes) + node];
            }

            // The sums were rounded to floats, which could leave the matrix short of definite.
            const double Rounding = 1e-5;
            for (int term = 0; term < Terms; term++)
            {
                ref double diagonal = ref matrix[term * (Terms + 1)];
                diagonal += (diagonal * Rounding) + (term == (int)Term.Offset ? 1e-30 : 1 / (Prior * Prior));
            }

            SmallMatrix.Invert(matrix, Terms);
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                inverses[(entry * nodes) + node] = (float)matrix[entry];
            }

            for (int term = 0; term < Terms; term++)
            {
                Errors[term][node] = (float)Math.Sqrt(matrix[term * (Terms + 1)]);
            }
        }
    }
}
