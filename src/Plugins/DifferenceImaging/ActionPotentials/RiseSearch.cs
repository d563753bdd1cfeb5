namespace AstroBeats.Plugins;

/// <summary>Finds the sudden rises of a block: those of most of the neuron, and those of one cell among several.</summary>
internal sealed class RiseSearch(TileTraces traces, ActionPotentialFinder settings, int lag, int longest)
{
    // A rise of this share of the resting light is a flash even in a cell that is never at rest,
    // where its usual changes are large.
    // It need only stand this far above the noise between frames.
    private const float PlainRise = 0.25f;
    private const float PlainSignificance = 5;

    // A tile of one cell has risen when it is this many deviations above its usual changes.
    private const float TileThreshold = 5;

    // One cell covers at least this many tiles. The brightest local event lights about nine.
    private const int FewestTiles = 12;

    // A bright local event lifts the tiles around it a little. They must reach this share of the group's higher tiles.
    private const float LeastShareOfGroup = 0.2f;
    private const double HigherQuantile = 0.8;

    /// <param name="cellSpan">The least extent of one cell, in tiles.</param>
    public IEnumerable<(CellRise Rise, LitTiles Lit)> Find(double cellSpan)
    {
        float[] rises = new float[traces.Frames];
        float[] bends = new float[traces.Frames];
        for (int frame = 1; frame < rises.Length; frame++)
        {
            rises[frame] = traces.Rise(traces.Neuron, Math.Max(0, frame - lag), frame, settings.Coverage);
            bends[frame] = Math.Abs(rises[frame] - rises[frame - 1]);
        }

        var (usual, scatter) = Robust.MedianAndSigma([.. rises]);
        float noise = Robust.Median(bends) * Robust.MadToSigma / MathF.Sqrt(2);
        float plain = Math.Max(PlainRise * traces.Light(traces.Neuron, traces.Frames / 2), PlainSignificance * noise);
        float limit = Math.Max(0, usual + Math.Min(settings.Threshold * scatter, plain));

        // The frame up to which each tile belongs to the rise that was last found in it.
        int[] takenUntil = new int[traces.Grid.Area];
        for (int frame = 1; frame < rises.Length; frame++)
        {
            IEnumerable<int[]> groups = rises[frame] > limit ? [traces.Neuron] : Cells(frame, cellSpan);
            foreach (int[] tiles in groups.Where(tiles => 2 * tiles.Count(tile => takenUntil[tile] >= frame) < tiles.Length))
            {
                var rise = new CellRise(traces, tiles, frame, lag, longest);
                var lit = new LitTiles(traces, rise);
                foreach (int tile in tiles.Concat(lit.All))
                {
                    takenUntil[tile] = rise.Peak + lag - 1;
                }

                yield return (rise, lit);
            }
        }
    }

    private IEnumerable<int[]> Cells(int frame, double cellSpan)
    {
        int before = Math.Max(0, frame - lag);
        foreach (int[] group in LitTiles.Groups(traces.Scores(before, frame), traces.Grid, TileThreshold, FewestTiles))
        {
            float floor = LeastShareOfGroup * traces.Rise(group, before, frame, 1 - HigherQuantile);
            int[] tiles = Array.FindAll(group, tile => traces[frame][tile] - traces[before][tile] >= floor);
            bool isPlain = traces.Rise(tiles, before, frame) > PlainRise * traces.Light(tiles, before);
            if (isPlain && tiles.Length >= FewestTiles && LitTiles.Span(tiles, traces.Grid) >= cellSpan)
            {
                yield return tiles;
            }
        }
    }
}
