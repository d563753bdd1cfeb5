using AstroBeats.Imaging;

namespace AstroBeats.Samples;

/// <summary>Groups the cells that share a face in space or time. Only the bright cells are held in memory.</summary>
internal static class ConnectedComponents
{
    /// <summary>The groups of cells from <paramref name="low"/> up that have a cell from <paramref name="high"/> up.</summary>
    public static IEnumerable<Detection> Find(StageContext context, SignalMap map, float low, float high)
    {
        var bands = context.Map(Tiles.Bands(map, rows: 128, frames: 300), band => BrightCells(map, band, low));
        Voxel[] cells = [.. bands.SelectMany(band => band).Select(bright => bright.Cell)];
        float[] signal = [.. bands.SelectMany(band => band).Select(bright => bright.Signal)];
        Array.Sort(cells, signal);

        var groups = new DisjointSets(cells.Length);
        foreach (var (frames, rows, columns) in (Voxel[])[new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)])
        {
            context.Cancellation.ThrowIfCancellationRequested();

            // The cells are sorted, so their neighbours in one direction are too, and a second index can walk along behind.
            for (int index = 0, behind = 0; index < cells.Length; index++)
            {
                var neighbour = new Voxel(cells[index].Frame - frames, cells[index].Y - rows, cells[index].X - columns);
                while (cells[behind].CompareTo(neighbour) < 0)
                {
                    behind++;
                }

                if (cells[behind] == neighbour)
                {
                    groups.Join(index, behind);
                }
            }
        }

        IEnumerable<int> all = Enumerable.Range(0, cells.Length);
        HashSet<int> strong = [.. all.Where(index => signal[index] >= high).Select(groups.Find)];
        return all.Where(index => strong.Contains(groups.Find(index))).GroupBy(groups.Find).Select(group =>
            Detection.FromCells(
                group.Select(index => cells[index]).ToArray(), group.Select(index => signal[index]).ToArray(), map.Binning));
    }

    private static List<(Voxel Cell, float Signal)> BrightCells(SignalMap map, Box band, float low)
    {
        var bright = new List<(Voxel, float)>();
        var (top, left, _, width) = band.Region;
        map.Scan(band, (frame, values) =>
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (values[i] >= low)
                {
                    bright.Add((new Voxel(frame, top + (i / width), left + (i % width)), values[i]));
                }
            }
        });
        return bright;
    }
}
