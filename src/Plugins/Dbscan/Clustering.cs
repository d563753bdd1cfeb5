namespace AstroBeats.Plugins;

/// <summary>
/// Weighted DBSCAN on the voxel grid. A neighbourhood is a few dozen rows, and each pair of rows is compared in one sweep,
/// so the work grows with the number of voxels and not with how crowded they are.
/// </summary>
internal static class Clustering
{
    public const int Noise = -1;

    private const int RowsPerJob = 512;

    /// <summary>Each voxel's cluster, numbered from 0 in order of first core. A border voxel joins its nearest core.</summary>
    public static int[] Label(StageContext context, VoxelList points, Neighbourhood neighbourhood, float minWeight)
    {
        var rows = new RowIndex(points.Voxels);
        bool[] isCore = new bool[points.Count];
        ForEachRow(context, rows, (start, end) => MarkCores(points, rows, neighbourhood, minWeight, start, isCore.AsSpan(start..end)));

        Voxel[] cores = points.Where(i => isCore[i]).Voxels;
        var coreRows = new RowIndex(cores);
        int[] coreLabels = Connect(cores, coreRows, neighbourhood, context.Cancellation), labels = new int[points.Count];
        for (int i = 0, core = 0; i < labels.Length; i++)
        {
            labels[i] = isCore[i] ? coreLabels[core++] : Noise;
        }

        ForEachRow(context, rows, (start, end) =>
        {
            if (isCore.AsSpan(start..end).Contains(false))
            {
                AttachBorders(points.Voxels.AsSpan(start..end), labels.AsSpan(start..end), cores, coreRows, coreLabels, neighbourhood);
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

    private static void MarkCores(VoxelList points, RowIndex rows, Neighbourhood neighbourhood, float minWeight, int start, Span<bool> isCore)
    {
        var (voxels, weights) = points;
        Span<double> totals = isCore.Length <= 1024 ? stackalloc double[isCore.Length] : new double[isCore.Length];
        foreach (NeighbourRow step in neighbourhood.Rows)
        {
            var (left, end) = rows.Beside(voxels[start], step);
            double window = 0;
            for (int i = 0, right = left; i < totals.Length && left < end; i++)
            {
                int x = voxels[start + i].X;
                for (; right < end && voxels[right].X <= x + step.Half; right++)
                {
                    window += weights[right];
                }

                for (; left < right && voxels[left].X < x - step.Half; left++)
                {
                    window -= weights[left];
                }

                isCore[i] |= (totals[i] += window) >= minWeight;
            }

            if (!isCore.Contains(false))
            {
                return;
            }
        }
    }

    private static int[] Connect(Voxel[] cores, RowIndex rows, Neighbourhood neighbourhood, CancellationToken cancellation)
    {
        // Neighbouring columns are joined as whole runs, so a filled row costs no more than a single voxel.
        bool sideBySide = neighbourhood.Rows[0].Half > 0;
        var runs = new List<Voxel>();
        var lastColumns = new List<int>();
        int[] labels = new int[cores.Length];
        for (int i = 0; i < cores.Length; i++)
        {
            if (i == 0 || !sideBySide || cores[i] != cores[i - 1] with { X = cores[i - 1].X + 1 })
            {
                runs.Add(cores[i]);
                lastColumns.Add(0);
            }

            (labels[i], lastColumns[^1]) = (runs.Count - 1, cores[i].X);
        }

        var sets = new DisjointSets(runs.Count);
        NeighbourRow[] forward = Array.FindAll(neighbourhood.Rows, step => step.Frames > 0 || (step.Frames == 0 && step.Rows >= 0));
        for (int row = 0; row < rows.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (start, end) = rows[row];
            foreach (NeighbourRow step in forward)
            {
                var (otherStart, otherEnd) = rows.Beside(cores[start], step);
                if (otherStart == otherEnd)
                {
                    continue;
                }

                for (int run = labels[start], first = labels[otherStart], last = labels[otherEnd - 1]; run <= labels[end - 1]; run++)
                {
                    while (first <= last && lastColumns[first] < runs[run].X - step.Half)
                    {
                        first++;
                    }

                    for (int other = first; other <= last && runs[other].X <= lastColumns[run] + step.Half; other++)
                    {
                        sets.Join(run, other);
                    }
                }
            }
        }

        int[] clusters = sets.Number(out _);
        return Array.ConvertAll(labels, run => clusters[run]);
    }

    private static void AttachBorders(
        ReadOnlySpan<Voxel> row, Span<int> labels, Voxel[] cores, RowIndex coreRows, int[] coreLabels, Neighbourhood neighbourhood)
    {
        Span<double> nearest = row.Length <= 1024 ? stackalloc double[row.Length] : new double[row.Length];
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
                    (nearest[i], labels[i]) = (distance, coreLabels[core]);
                }
            }
        }
    }
}
