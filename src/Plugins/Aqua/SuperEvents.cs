namespace AstroBeats.Plugins;

/// <summary>Joins super-voxels that touch and rise together.</summary>
internal static class SuperEvents
{
    /// <summary>The voxels of each super-event.</summary>
    public static IEnumerable<List<int>> Join(ActiveVolume volume, List<SuperVoxel> superVoxels, double maxDelay)
    {
        var sets = new DisjointSets(superVoxels.Count);
        for (int own = 0; own < superVoxels.Count; own++)
        {
            foreach (int index in superVoxels[own].Voxels)
            {
                int pixel = index % volume.Area;
                for (int side = 0; side < ActiveVolume.Sides; side++)
                {
                    int near = volume.Neighbour(pixel, side);
                    int other = near < 0 ? -1 : volume.Owners[index - pixel + near] - 1;
                    if (other > own && Math.Abs(superVoxels[own].RiseTime - superVoxels[other].RiseTime) <= maxDelay)
                    {
                        sets.Join(own, other);
                    }
                }
            }
        }

        return Enumerable.Range(0, superVoxels.Count).GroupBy(sets.Find)
            .Select(members => members.SelectMany(member => superVoxels[member].Voxels).ToList());
    }
}
