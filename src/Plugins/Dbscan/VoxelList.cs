using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Weighted cells of a signal map, sorted by frame, row and column.</summary>
internal sealed record VoxelList(Voxel[] Voxels, float[] Weights)
{
    public static VoxelList Empty { get; } = new([], []);

    public int Count => Voxels.Length;

    /// <summary>Lists that follow each other in order, as one.</summary>
    public static VoxelList Join(VoxelList[] parts)
    {
        int count = parts.Sum(part => part.Count);
        int next = 0;
        var whole = new VoxelList(new Voxel[count], new float[count]);
        foreach (VoxelList part in parts)
        {
            part.Voxels.CopyTo(whole.Voxels, next);
            part.Weights.CopyTo(whole.Weights, next);
            next += part.Count;
        }

        return whole;
    }

    /// <summary>A sorted copy of voxels in any order.</summary>
    public static VoxelList Sorted(ReadOnlySpan<Voxel> voxels, ReadOnlySpan<float> weights)
    {
        var list = new VoxelList(voxels.ToArray(), weights.ToArray());
        for (int i = 1; i < voxels.Length; i++)
        {
            if (voxels[i - 1].CompareTo(voxels[i]) > 0)
            {
                Array.Sort(list.Voxels, list.Weights);
                break;
            }
        }

        return list;
    }

    /// <summary>The voxels whose indices pass a test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public VoxelList Where(Func<int, bool> keep)
    {
        int count = 0;
        for (int i = 0; i < Count; i++)
        {
            count += keep(i) ? 1 : 0;
        }

        var kept = new VoxelList(new Voxel[count], new float[count]);
        for (int i = 0, next = 0; next < count; i++)
        {
            if (keep(i))
            {
                kept.Voxels[next] = Voxels[i];
                kept.Weights[next] = Weights[i];
                next++;
            }
        }

        return kept;
    }

    /// <summary>One detection for each label from 0 up. Negative labels are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Detection[] Split(int[] labels, int binning)
    {
        int[] sizes = new int[labels.Length == 0 ? 0 : labels.Max() + 1];
        foreach (int label in labels)
        {
            if (label >= 0)
            {
                sizes[label]++;
            }
        }

        VoxelList[] groups = Array.ConvertAll(sizes, size => new VoxelList(new Voxel[size], new float[size]));
        for (int i = Count - 1; i >= 0; i--)
        {
            if (labels[i] >= 0)
            {
                int place = --sizes[labels[i]];
                groups[labels[i]].Voxels[place] = Voxels[i];
                groups[labels[i]].Weights[place] = Weights[i];
            }
        }

        return Array.ConvertAll(groups, group => Detection.FromCells(group.Voxels, group.Weights, binning));
    }
}
