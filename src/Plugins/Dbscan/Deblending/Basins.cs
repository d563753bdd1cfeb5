using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The highest pass between two basins.</summary>
internal sealed record Saddle(int A, int B, float Level);

/// <summary>A watershed of sparse cells: each belongs to the peak that steepest ascent leads it to.</summary>
internal sealed class Basins
{
    private readonly VoxelList cells;
    private readonly RowIndex rows;

    public Basins(VoxelList cells)
    {
        this.cells = cells;
        rows = new RowIndex(cells.Voxels);
        int[] uphill = [.. Enumerable.Range(0, cells.Count)];
        VisitPairs(new Climb(cells.Weights, uphill));
        Peaks = [.. Enumerable.Range(0, cells.Count).Where(i => uphill[i] == i)];
        Array.Sort(Peaks, (a, b) => cells.Weights[a] == cells.Weights[b] ? a - b : cells.Weights[b].CompareTo(cells.Weights[a]));

        Labels = new int[cells.Count];
        for (int basin = 0; basin < Peaks.Length; basin++)
        {
            Labels[Peaks[basin]] = basin;
        }

        for (int i = 0; i < Labels.Length; i++)
        {
            while (uphill[uphill[i]] != uphill[i])
            {
                uphill[i] = uphill[uphill[i]];
            }

            Labels[i] = Labels[uphill[i]];
        }

        var passes = new Dictionary<long, float>();
        if (Peaks.Length > 1)
        {
            VisitPairs(new Cross(cells.Weights, Labels, passes));
        }

        Saddles = [.. passes.Select(pass => new Saddle((int)(pass.Key >> 32), (int)pass.Key, pass.Value))];
        Saddles.Sort((a, b) => a.Level != b.Level ? b.Level.CompareTo(a.Level) : a.A != b.A ? a.A - b.A : a.B - b.B);
    }

    private interface IPairVisitor
    {
        void Visit(int earlier, int later);
    }

    /// <summary>The cell at the top of each basin, highest first.</summary>
    public int[] Peaks { get; }

    /// <summary>Each cell's basin.</summary>
    public int[] Labels { get; }

    /// <summary>The passes between basins that touch, highest first.</summary>
    public List<Saddle> Saddles { get; }

    // Every pair of cells that touch by a face, an edge or a corner, once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitPairs<TVisitor>(TVisitor visitor)
        where TVisitor : struct, IPairVisitor
    {
        Voxel[] voxels = cells.Voxels;
        NeighbourRow[] forward = [new(0, 0, 1, 0), new(0, 1, 1, 0), new(1, -1, 1, 0), new(1, 0, 1, 0), new(1, 1, 1, 0)];
        for (int row = 0; row < rows.Count; row++)
        {
            var (start, end) = rows[row];
            foreach (NeighbourRow step in forward)
            {
                var (first, last) = rows.Beside(voxels[start], step);
                for (int i = start; i < end; i++)
                {
                    while (first < last && (first <= i || voxels[first].X < voxels[i].X - 1))
                    {
                        first++;
                    }

                    for (int other = first; other < last && voxels[other].X <= voxels[i].X + 1; other++)
                    {
                        visitor.Visit(i, other);
                    }
                }
            }
        }
    }

    private readonly struct Climb(float[] heights, int[] uphill) : IPairVisitor
    {
        // Of equal cells the earlier counts as higher, so a plateau leads one way and has no cycle.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int earlier, int later)
        {
            if (heights[later] > heights[uphill[earlier]])
            {
                uphill[earlier] = later;
            }

            if (heights[earlier] >= heights[uphill[later]])
            {
                uphill[later] = earlier;
            }
        }
    }

    private readonly struct Cross(float[] heights, int[] labels, Dictionary<long, float> passes) : IPairVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int earlier, int later)
        {
            int a = labels[earlier];
            int b = labels[later];
            if (a != b)
            {
                long key = ((long)Math.Min(a, b) << 32) + Math.Max(a, b);
                float level = Math.Min(heights[earlier], heights[later]);
                if (!passes.TryGetValue(key, out float known) || level > known)
                {
                    passes[key] = level;
                }
            }
        }
    }
}
