using AstroBeats.Imaging;

namespace AstroBeats.Samples;

/// <summary>Groups the cells that share a face in space or time. Only the bright cells are held in memory.</summary>
internal static class BrightGroups
{
    /// <summary>The groups of cells from <paramref name="low"/> up that have a cell from <paramref name="high"/> up.</summary>
    public static IEnumerable<Detection> Find(StageContext context, SignalMap map, float low, float high)
    {
        var bands = context.Map(Tiles.Bands(map, rows: 128, frames: 300), band => BrightCells(map, band, low));
        Voxel[] cells = [.. bands.SelectMany(band => band).Select(bright => bright.Cell)];
        float[] signal = [.. bands.SelectMany(band => band).Select(bright => bright.Signal)];
        Array.Sort(cells, signal);

        foreach (int[] group in ConnectedComponents.Groups(cells, Adjacency.Faces, context.Cancellation))
        {
            float[] values = Array.ConvertAll(group, index => signal[index]);
            if (values.Max() >= high)
            {
                yield return Detection.FromCells(Array.ConvertAll(group, index => cells[index]), values, map.Binning);
            }
        }
    }

    private static List<(Voxel Cell, float Signal)> BrightCells(SignalMap map, Box band, float low)
    {
        var bright = new List<(Voxel, float)>();
        Region region = band.Region;
        map.Scan(band, (frame, values) =>
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (values[i] >= low)
                {
                    var cell = new Voxel(frame, region.Top + (i / region.Width), region.Left + (i % region.Width));
                    bright.Add((cell, values[i]));
                }
            }
        });
        return bright;
    }
}
