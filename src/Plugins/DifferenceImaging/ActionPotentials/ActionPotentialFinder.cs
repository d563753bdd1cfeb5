namespace AstroBeats.Plugins;

[Stage("Finds action potentials: sudden rises of most of the dendrite mask, or of one cell in it, that then decay.")]
[Needs<DendriteMask>]
[Uses<NamedRegions>]
[Uses<Artefacts>]
[Uses<CameraModel>]
[Makes<ActionPotentials>]
[Makes<Artefacts>]
public sealed class ActionPotentialFinder : IStage
{
    private const int BlockFrames = 600;
    private const int SmallestTile = 8;
    private const int FewestTilesAcross = 6;
    private const int MostTilesAcross = 48;
    private const int FewestTiles = 6;

    // A slow recording is of a slow signal, which needs this many frames to show its rise and its decay.
    private const int FewestRiseFrames = 2;
    private const int FewestFramesFollowed = 12;

    // A rise of this many times the resting light, on less than this share of the neuron, fell on the background.
    private const double MostRelativeHeight = 10;
    private const double LeastCoverage = 0.03;

    // A tile holds a dendrite and the blur around it.
    private static readonly Distance Tile = Distance.Microns(2.6);

    [Parameter("The rise of the dendrites must be this large against their usual changes.", Unit = "σ", Min = 1)]
    public float Threshold { get; set; } = 8;

    [Parameter("The share of the mask that must rise.", Min = 0.05, Max = 1)]
    public double Coverage { get; set; } = 0.5;

    [Parameter("The rise is measured over this time.", Min = 0, Max = 1000)]
    public Duration RiseTime { get; set; } = Duration.Seconds(0.3);

    [Parameter("It ends when it has fallen to this share of its height.", Min = 0, Max = 1)]
    public double EndLevel { get; set; } = 0.04;

    [Parameter("It ends after this long in any case.", Min = 0)]
    public Duration MaxDuration { get; set; } = Duration.Seconds(5);

    [Parameter("A neuron that spans less than this is too small to tell an action potential from a local event.", Min = 0)]
    public Distance MinSpan { get; set; } = Distance.Microns(25);

    [Parameter("A rise that spans this much is one cell's action potential, even if the rest of the mask is at rest.", Min = 0)]
    public Distance CellSpan { get; set; } = Distance.Microns(18);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Artefacts earlier = context.Find<Artefacts>() ?? new([]);
        var tiles = new BinnedMovie(movie, TileSide(movie, context.Calibration));
        var blind = new BlindSpots(movie, earlier);
        float[] shares = MaskShares(context.Find<NamedRegions>()?.Dendrites ?? context.Get<DendriteMask>(), tiles);

        // Blocks keep the memory the same for any length of movie.
        var found = new List<Found>();
        long blocks = Math.Max(1, movie.Frames / BlockFrames);
        for (int block = 0; block < blocks; block++)
        {
            int start = (int)(block * (long)movie.Frames / blocks);
            int end = (int)((block + 1L) * movie.Frames / blocks);
            found.AddRange(Search(context, tiles, shares, blind, new Box(start, end - start, movie.Field)));
        }

        // Where most small steps stay, as in joined trials, one that a swell happened to bring down is another such step.
        bool stepsStay = found.Where(rise => rise.IsSmallStep).Sum(rise => rise.Decays ? -1 : 1) > 0;
        var fires = found.ToLookup(rise => rise.Decays && !(rise.IsSmallStep && stepsStay), rise => rise.Spike);
        var steps =
            from rise in fires[false]
            let frames = new Box(rise.FirstFrame, rise.Frame - rise.FirstFrame + 1, movie.Field)
            select new Artefact("step in a whole cell's brightness", frames, Treatment.Noted);

        // The glow of a firing neuron can pass for a band of light or a change of focus, on frames that it hides anyway.
        ActionPotential[] whole = [.. fires[true].Where(spike => spike.Cell is null)];
        bool IsDuring(Box box) => Array.Exists(whole, spike => box.Start >= spike.FirstFrame && box.End <= spike.LastFrame + 1);
        bool IsGlow(Artefact artefact) => artefact.Treatment == Treatment.Corrected && IsDuring(artefact.Where);
        context.Set(new ActionPotentials(fires[true]));
        context.Set(new Artefacts([.. earlier.Where(artefact => !IsGlow(artefact)), .. steps]));
    }

    private static int TileSide(Movie movie, Calibration scale)
    {
        int fewest = Math.Max(SmallestTile, Math.Max(movie.Height, movie.Width) / MostTilesAcross);
        int most = Math.Max(1, Math.Min(movie.Height, movie.Width) / FewestTilesAcross);
        int side = Math.Min(scale.WholePixels(Tile, fewest), most);

        // Tiles of whole cells are read from the movie's summary.
        int cell = BinnedMovie.Quickest(movie).Binning;
        return side < cell ? side : side / cell * cell;
    }

    private static float[] MaskShares(DendriteMask mask, BinnedMovie tiles)
    {
        using var pixels = new Scratch(mask.Pixels.Length);
        Span<float> values = pixels.Span;
        ReadOnlySpan<bool> inside = mask.Pixels;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = inside[i] ? 1 : 0;
        }

        return Binning.Mean(values, mask.Height, mask.Width, tiles.Binning);
    }

    // The block is read with margins, and gives the rises that start in it.
    private List<Found> Search(StageContext context, BinnedMovie tiles, float[] shares, BlindSpots blind, Box block)
    {
        Calibration scale = context.Calibration;
        int lag = scale.WholeFrames(RiseTime, FewestRiseFrames);
        int longest = scale.WholeFrames(MaxDuration, FewestFramesFollowed);
        Box read = block.Grow(lag + longest, 0).Intersect(context.Get<Movie>().Bounds);
        using var traces = new TileTraces(context, tiles, read, blind.InView(tiles.Binning), lag);

        // A mask of lines misses a cell body, and a neuron whose photons are sparse. The user's own region is left as it is.
        double leastSpan = scale.Pixels(MinSpan) / tiles.Binning;
        bool IsLargeEnough(int[] neuron) => neuron.Length >= FewestTiles && LitTiles.Span(neuron, traces.Grid) >= leastSpan;
        traces.Neuron = traces.OnMask(shares);
        if (!IsLargeEnough(traces.Neuron) && context.Find<NamedRegions>() is not { Names.Count: > 0 })
        {
            traces.Neuron = [.. traces.Neuron.Union(traces.Bright())];
        }

        int[] reached = [.. Enumerable.Range(0, shares.Length).Where(tile => shares[tile] > 0).Union(traces.Neuron)];
        if (traces.Neuron.Length < FewestTiles || !IsLargeEnough(reached))
        {
            return [];
        }

        var found = new List<Found>();
        double offset = context.Find<CameraModel>()?.Offset ?? 0;
        foreach (var (rise, lit) in new RiseSearch(traces, this, lag, longest).Find(scale.Pixels(CellSpan) / tiles.Binning))
        {
            int first = read.Start + rise.First;
            int peak = read.Start + rise.Peak;

            // A change of light is the baseline's to correct and to record.
            bool isLight = rise.IsSharedByBackground(offset) || rise.IgnoresSpecimen(lit.All)
                || (rise.RelativeHeight > MostRelativeHeight && lit.Coverage < LeastCoverage);
            if (first >= block.Start && first < block.End && !isLight && rise.StartsFromRest && !blind.HidesFrame(peak))
            {
                var spike = new ActionPotential(peak, first, read.Start + rise.LastAbove(EndLevel), lit.Coverage)
                {
                    Cell = lit.Mask(block.Region, tiles.Binning),
                };
                found.Add(new Found(spike, rise.Decays(scale.FrameRate), rise.IsSmallStep));
            }
        }

        return found;
    }

    private sealed record Found(ActionPotential Spike, bool Decays, bool IsSmallStep);
}
