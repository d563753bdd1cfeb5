using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Groups voxels that lie in each other's neighbourhoods, directly or through others.</summary>
internal static class Connectivity
{
    /// <summary>Each sorted voxel's group, numbered from 0 in order of first voxel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Label(Voxel[] voxels, Neighbourhood neighbourhood, CancellationToken cancellation)
    {
        // Neighbouring columns are joined as whole runs, so a filled row costs no more than a single voxel.
        bool sideBySide = neighbourhood.Rows[0].Half > 0;
        var runs = new List<Voxel>();
        var lastColumns = new List<int>();
        int[] labels = new int[voxels.Length];
        for (int i = 0; i < voxels.Length; i++)
        {
            if (i == 0 || !sideBySide || voxels[i] != voxels[i - 1] with { X = voxels[i - 1].X + 1 })
            {
                runs.Add(voxels[i]);
                lastColumns.Add(0);
            }

            (labels[i], lastColumns[^1]) = (runs.Count - 1, voxels[i].X);
        }

        var rows = new RowIndex(voxels);
        var sets = new DisjointSets(runs.Count);
        NeighbourRow[] forward = Array.FindAll(neighbourhood.Rows, step => step.Frames > 0 || (step.Frames == 0 && step.Rows >= 0));
        for (int row = 0; row < rows.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (start, end) = rows[row];
            foreach (NeighbourRow step in forward)
            {
                var (otherStart, otherEnd) = rows.Beside(voxels[start], step);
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
}
