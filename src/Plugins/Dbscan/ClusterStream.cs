namespace AstroBeats.Plugins;

/// <summary>
/// Clusters voxels as blocks of frames arrive, so that only one block's are held at a time. Voxels that later frames could
/// still reach, directly or through others, wait for the next block; the result is that of clustering them all at once.
/// </summary>
internal sealed class ClusterStream(StageContext context, SignalMap map, Neighbourhood neighbourhood, float minWeight)
{
    private VoxelList waiting = VoxelList.Empty;

    /// <summary>The finished clusters, and the finished groups of voxels that belong to none.</summary>
    /// <param name="block">The voxels of the next frames.</param>
    /// <param name="end">One past the last of those frames.</param>
    public (Detection[] Clusters, Detection[] Leftovers) Add(VoxelList block, int end)
    {
        VoxelList ready = waiting.Count == 0 ? block : VoxelList.Join([waiting, block]);
        if (end < map.Frames)
        {
            VoxelList all = ready;
            int[] groups = ConnectedComponents.Label(all.Voxels, neighbourhood.Adjacency, context.Cancellation);
            int firstOpen = end - neighbourhood.Rows.Max(row => row.Frames);
            bool[] isOpen = new bool[all.Count];
            for (int i = all.Count - 1; i >= 0 && all.Voxels[i].Frame >= firstOpen; i--)
            {
                isOpen[groups[i]] = true;
            }

            ready = all.Where(i => !isOpen[groups[i]]);
            waiting = all.Where(i => isOpen[groups[i]]);
        }

        int[] labels = Clustering.Label(context, ready, neighbourhood, minWeight);
        VoxelList sparse = ready.Where(i => labels[i] == Clustering.Noise);
        int[] sparseGroups = ConnectedComponents.Label(sparse.Voxels, neighbourhood.Adjacency, context.Cancellation);
        return (ready.Split(labels, map.Binning), sparse.Split(sparseGroups, map.Binning));
    }
}
