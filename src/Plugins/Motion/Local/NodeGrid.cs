using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>An image cut into square tiles, with a value at the centre of each that is interpolated in between.</summary>
internal sealed class NodeGrid
{
    private readonly int[] nodeColumns;
    private readonly int[] steps;
    private readonly float[] columnParts;
    private readonly float[] ones;

    /// <param name="field">The image.</param>
    /// <param name="side">A tile's side in the image's pixels.</param>
    /// <param name="nodes">
    /// The tiles. They start at the image's corner, and the last of each row and column may be cut short.
    /// </param>
    public NodeGrid(Region field, int side, Region nodes)
    {
        Field = field;
        Side = side;
        Nodes = nodes;
        steps = [.. Enumerable.Range(0, side)];
        ones = [.. Enumerable.Repeat(1f, side)];
        nodeColumns = new int[field.Width];
        columnParts = new float[field.Width];
        for (int x = 0; x < field.Width; x++)
        {
            (nodeColumns[x], columnParts[x]) = Locate(x, nodes.Width);
        }
    }

    public Region Field { get; }

    public int Side { get; }

    /// <summary>The grid of tiles, as an image of its own. It is at least two tiles each way.</summary>
    public Region Nodes { get; }

    /// <summary>Tiles of this side that cover an image.</summary>
    public static NodeGrid Over(Region field, int side) =>
        new(field, side, new Region(0, 0, (field.Height + side - 1) / side, (field.Width + side - 1) / side));

    /// <summary>The values at the pixels of a region.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(ReadOnlySpan<float> values, Region region, Span<float> target)
    {
        using var lines = new Scratch(region.Width, 2);
        ReadOnlySpan<int> columns = nodeColumns.AsSpan(region.Left, region.Width);
        ReadOnlySpan<float> parts = columnParts.AsSpan(region.Left, region.Width);
        for (int y = region.Top, next = 0; y < region.Bottom; y++)
        {
            var (row, part) = Locate(y, Nodes.Height);
            for (next = Math.Max(next, row); next <= row + 1; next++)
            {
                ReadOnlySpan<float> nodes = values.Slice(next * Nodes.Width, Nodes.Width);
                Span<float> line = lines[next];
                for (int x = 0; x < line.Length; x++)
                {
                    line[x] = nodes[columns[x]] + ((nodes[columns[x] + 1] - nodes[columns[x]]) * parts[x]);
                }
            }

            Rows.Mix(lines[row], 1 - part, lines[row + 1], part, target.Slice(region.IndexOf(y, region.Left), region.Width));
        }
    }

    /// <summary>
    /// The same motion seen from its other end: the shifts, down and across, that bring to each node what is there now.
    /// Where a branch is stretched, that is not simply the node's own shift.
    /// </summary>
    public float[][] FromOtherEnd(float[][] shifts)
    {
        const int Rounds = 3;
        float[][] other = [[.. shifts[0]], [.. shifts[1]]];
        for (int node = 0; node < Nodes.Area; node++)
        {
            var (row, column) = Math.DivRem(node, Nodes.Width);
            for (int round = 0; round < Rounds; round++)
            {
                float y = row - (other[0][node] / Side);
                float x = column - (other[1][node] / Side);
                other[0][node] = At(shifts[0], y, x);
                other[1][node] = At(shifts[1], y, x);
            }
        }

        return other;
    }

    /// <summary>The least and the greatest of the values that a region's pixels lie between.</summary>
    public (float Least, float Most) Range(ReadOnlySpan<float> values, Region region)
    {
        float least = float.PositiveInfinity;
        float most = float.NegativeInfinity;
        int lastRow = Locate(region.Bottom - 1, Nodes.Height).Node + 1;
        for (int row = Locate(region.Top, Nodes.Height).Node; row <= lastRow; row++)
        {
            for (int column = nodeColumns[region.Left]; column <= nodeColumns[region.Right - 1] + 1; column++)
            {
                least = float.MinNative(least, values[Nodes.IndexOf(row, column)]);
                most = float.MaxNative(most, values[Nodes.IndexOf(row, column)]);
            }
        }

        return (least, most);
    }

    /// <summary>Each tile's sum of a × b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> sums)
    {
        using var scratch = new Scratch((Nodes.Width + 1) * Side, 2);
        Span<float> columns = scratch[0];
        Span<float> windows = scratch[1][..(Nodes.Width * Side)];
        columns.Clear();
        for (int row = 0; row < Nodes.Height; row++)
        {
            int start = row * Side * Field.Width;
            int length = Math.Min(Side * Field.Width, Field.Area - start);
            var down = new ColumnSums { A = a.Slice(start, length), B = b[start..], Sums = columns[..Field.Width] };
            Simd.Run(Field.Width, down);
            WeightedSum.Compute(columns, steps, ones, windows);
            for (int column = 0; column < Nodes.Width; column++)
            {
                sums[Nodes.IndexOf(row, column)] = windows[column * Side];
            }
        }
    }

    private (int Node, float Part) Locate(int pixel, int nodes) => Split(((pixel + 0.5f) / Side) - 0.5f, nodes);

    // A value between the nodes, at a position counted in nodes.
    private float At(float[] values, float y, float x)
    {
        var (row, down) = Split(y, Nodes.Height);
        var (column, across) = Split(x, Nodes.Width);
        int node = Nodes.IndexOf(row, column);
        float upper = float.Lerp(values[node], values[node + 1], across);
        return float.Lerp(upper, float.Lerp(values[node + Nodes.Width], values[node + Nodes.Width + 1], across), down);
    }

    private static (int Node, float Part) Split(float position, int nodes)
    {
        position = Math.Clamp(position, 0, nodes - 1);
        int node = Math.Min((int)position, nodes - 2);
        return (node, position - node);
    }

    private ref struct ColumnSums : IKernel
    {
        public ReadOnlySpan<float> A;
        public ReadOnlySpan<float> B;
        public Span<float> Sums;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T sum = T.Fill(0);
            for (int i = index; i < A.Length; i += Sums.Length)
            {
                sum += T.Load(A, i) * T.Load(B, i);
            }

            sum.Store(Sums, index);
        }
    }
}
