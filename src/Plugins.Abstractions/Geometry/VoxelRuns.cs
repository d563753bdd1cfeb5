using System.Runtime.CompilerServices;

namespace AstroBeats;

/// <summary>Voxels stored as runs along rows, in their order. A long movie's masks take a sixth of the memory this way.</summary>
internal sealed class VoxelRuns
{
    private readonly Voxel[] starts;
    private readonly int[] lengths;
    private readonly int count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public VoxelRuns(ReadOnlySpan<Voxel> voxels)
    {
        int runs = 0;
        for (int i = 0; i < voxels.Length; i++)
        {
            runs += StartsRun(voxels, i) ? 1 : 0;
        }

        starts = new Voxel[runs];
        lengths = new int[runs];
        count = voxels.Length;
        Extent = Box.Around(voxels);
        for (int i = 0, run = -1; i < voxels.Length; i++)
        {
            if (StartsRun(voxels, i))
            {
                starts[++run] = voxels[i];
            }

            lengths[run]++;
        }
    }

    public Box Extent { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Voxel[] ToArray()
    {
        var voxels = new Voxel[count];
        for (int run = 0, next = 0; run < starts.Length; run++)
        {
            var (frame, y, x) = starts[run];
            for (int end = x + lengths[run]; x < end; x++)
            {
                voxels[next++] = new Voxel(frame, y, x);
            }
        }

        return voxels;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StartsRun(ReadOnlySpan<Voxel> voxels, int i) =>
        i == 0 || voxels[i].X != voxels[i - 1].X + 1 || voxels[i].Y != voxels[i - 1].Y || voxels[i].Frame != voxels[i - 1].Frame;
}
