using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Weighted DBSCAN on the voxel grid. A neighbourhood is a few dozen rows, which are added up nearest first until they weigh
/// enough. So the work grows with the number of voxels and not with how crowded they are.
/// </summary>
internal static class Clustering
{
    public const int Noise = -1;

    private const int RowsPerJob = 64;
    private const int MostOnStack = 1024;

    /// <summary>Each voxel's cluster, numbered from 0 in order of first core. A border voxel joins its nearest core.</summary>
    public static int[] Label(StageContext context, VoxelList points, Neighbourhood neighbourhood, float minWeight)
    {
        var rows = new RowIndex(points.Voxels);
        bool[] isCore = new bool[points.Count];
        ForEachRow(
            context, rows, (start, end) => MarkCores(points, rows, neighbourhood, minWeight, start, isCore.AsSpan(start..end)));

        Voxel[] cores = points.Where(i => isCore[i]).Voxels;
        var coreRows = new RowIndex(cores);
        int[] coreLabels = ConnectedComponents.Label(cores, neighbourhood.Adjacency, context.Cancellation);
        int[] labels = new int[points.Count];
        for (int i = 0, core = 0; i < labels.Length; i++)
        {
            labels[i] = isCore[i] ? coreLabels[core++] : Noise;
        }

        ForEachRow(context, rows, (start, end) =>
        {
            if (isCore.AsSpan(start..end).Contains(false))
            {
                AttachBorders(
                    points.Voxels.AsSpan(start..end), labels.AsSpan(start..end), cores, coreRows, coreLabels, neighbourhood);
            }
        });
        return labels;
    }

    private static void ForEachRow(StageContext context, RowIndex rows, Action<int, int> body)
    {
        void Job(int job)
        {
            for (int row = job * RowsPerJob; row < Math.Min(rows.Count, (job + 1) * RowsPerJob); row++)
            {
                body(rows[row].Start, rows[row].End);
            }
        }

        ParallelLoop.For((rows.Count + RowsPerJob - 1) / RowsPerJob, context.Threads, Job, null, context.Cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkCores(
        VoxelList points, RowIndex rows, Neighbourhood neighbourhood, float minWeight, int start, Span<bool> isCore)
    {
        var (voxels, weights) = points;
        NeighbourRow[] steps = neighbourhood.Rows;

        // What is still ahead in each neighbouring row. A row is looked up only when the nearer ones fall short.
        Span<(int Start, int End)> ahead =
            steps.Length <= MostOnStack ? stackalloc (int, int)[steps.Length] : new (int, int)[steps.Length];
        int known = 0;
        for (int i = 0; i < isCore.Length; i++)
        {
            Voxel centre = voxels[start + i];
            double total = 0;
            for (int k = 0; k < steps.Length && total < minWeight; k++)
            {
                var (left, end) = k < known ? ahead[k] : rows.Beside(centre, steps[known++]);
                int half = steps[k].Half;
                while (left < end && voxels[left].X < centre.X - half)
                {
                    left++;
                }

                ahead[k] = (left, end);
                for (int other = left; other < end && voxels[other].X <= centre.X + half; other++)
                {
                    total += weights[other];
                }
            }

            isCore[i] = total >= minWeight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AttachBorders(
        ReadOnlySpan<Voxel> row, Span<int> labels, Voxel[] cores, RowIndex coreRows, int[] coreLabels,
        Neighbourhood neighbourhood)
    {
        Span<double> nearest = row.Length <= MostOnStack ? stackalloc double[row.Length] : new double[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            nearest[i] = labels[i] == Noise ? double.PositiveInfinity : 0;
        }

        double perColumn = 1 / (neighbourhood.SpaceRadius * neighbourhood.SpaceRadius);
        foreach (NeighbourRow step in neighbourhood.Rows)
        {
            var (core, end) = coreRows.Beside(row[0], step);
            for (int i = 0; i < row.Length && core < end; i++)
            {
                if (nearest[i] <= step.SquaredDistance)
                {
                    continue;
                }

                while (core + 1 < end && cores[core + 1].X - row[i].X < row[i].X - cores[core].X)
                {
                    core++;
                }

                int gap = Math.Abs(cores[core].X - row[i].X);
                double distance = step.SquaredDistance + (perColumn * gap * gap);
                if (gap <= step.Half && distance < nearest[i])
                {
                    nearest[i] = distance;
                    labels[i] = coreLabels[core];
                }
            }
        }
    }
}
