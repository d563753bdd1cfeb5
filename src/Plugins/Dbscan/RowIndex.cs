using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Finds, in voxels sorted by frame, row and column, those of one row of one frame.</summary>
internal sealed class RowIndex
{
    private readonly long[] keys;
    private readonly int[] starts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowIndex(ReadOnlySpan<Voxel> voxels)
    {
        var found = new List<long>();
        var firsts = new List<int>();
        for (int i = 0; i < voxels.Length; i++)
        {
            if (i == 0 || voxels[i].Y != voxels[i - 1].Y || voxels[i].Frame != voxels[i - 1].Frame)
            {
                found.Add(Key(voxels[i].Frame, voxels[i].Y));
                firsts.Add(i);
            }
        }

        firsts.Add(voxels.Length);
        keys = found.ToArray();
        starts = firsts.ToArray();
    }

    /// <summary>How many rows hold a voxel.</summary>
    public int Count => keys.Length;

    /// <summary>The indices of a row's voxels.</summary>
    public (int Start, int End) this[int row] => (starts[row], starts[row + 1]);

    /// <summary>The indices of the voxels in a neighbouring row; an empty range if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) Beside(Voxel voxel, NeighbourRow step)
    {
        long key = Key(voxel.Frame + step.Frames, voxel.Y + step.Rows);
        int low = 0;
        for (int size = keys.Length; size > 1; size -= size / 2)
        {
            low += keys[low + (size / 2)] <= key ? size / 2 : 0;
        }

        return keys.Length > 0 && keys[low] == key ? this[low] : (0, 0);
    }

    private static long Key(int frame, int y) => ((long)frame << 32) + y;
}
