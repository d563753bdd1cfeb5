namespace AstroBeats.Plugins;

/// <summary>Splits a super-event where it starts in several places: a watershed of the map of each pixel's rise time.</summary>
internal static class Sources
{
    /// <summary>The voxels of each event. A source that leads by too little, or is too small, joins the one it meets.</summary>
    public static IEnumerable<List<int>> Split(ActiveVolume volume, List<int> voxels, double minLead, int minSize)
    {
        Dictionary<int, double> rises = RiseTimes(volume, voxels);
        int[] pixels = [.. rises.Keys.OrderBy(pixel => rises[pixel]).ThenBy(pixel => pixel)];

        // Pixels are numbered in the order they rise. A group is named by its least number, which is then its source.
        var basins = new DisjointSets(pixels.Length);
        var ranks = new Dictionary<int, int>();
        int[] sizes = [.. pixels.Select(_ => 1)];
        foreach (int pixel in pixels)
        {
            int rank = ranks.Count;
            ranks[pixel] = rank;
            foreach (int near in Around(volume, pixel).Where(ranks.ContainsKey).Select(near => ranks[near]).Order())
            {
                int own = basins.Find(rank);
                int other = basins.Find(near);
                int later = Math.Max(own, other);
                if (own != other && (own == rank || sizes[later] < minSize || rises[pixel] - rises[pixels[later]] < minLead))
                {
                    sizes[Math.Min(own, other)] += sizes[later];
                    basins.Join(own, other);
                }
            }
        }

        return voxels.GroupBy(index => basins.Find(ranks[index % volume.Area])).Select(source => source.ToList());
    }

    // A faint pixel's own rise time is often far out, so each gets the median of its own and its neighbours'.
    private static Dictionary<int, double> RiseTimes(ActiveVolume volume, List<int> voxels)
    {
        var (first, last) = TimeCourse.Extent(volume, voxels);
        int[] frames = [.. Enumerable.Range(first - 1, last - first + 2).Where(frame => frame >= 0)];
        float[] CurveOf(int pixel) => Array.ConvertAll(frames, frame => volume.LocalMean((frame * volume.Area) + pixel));
        Dictionary<int, float> own = TimeCourse.Pixels(volume, voxels)
            .ToDictionary(pixel => pixel, pixel => (float)TimeCourse.HalfRise(CurveOf(pixel)));
        IEnumerable<float> Nearby(int pixel) => Around(volume, pixel).Where(own.ContainsKey).Select(near => own[near]);
        return own.Keys.ToDictionary(pixel => pixel, pixel => (double)Robust.Median([own[pixel], .. Nearby(pixel)]));
    }

    private static IEnumerable<int> Around(ActiveVolume volume, int pixel) =>
        Enumerable.Range(0, ActiveVolume.Sides).Select(side => volume.Neighbour(pixel, side));
}
