namespace AstroBeats.Plugins;

/// <summary>Weighs the light that a place gained against what its surroundings lost at the same time.</summary>
internal sealed class LightBalance
{
    private const int NoiseFrames = 40;

    // Shares of the peak's height: the place is dark below the first and lit above the second.
    private const float Dark = 0.25f;
    private const float Lit = 0.7f;

    // The place's rest is this quantile of its light on one side of the peak.
    private const double RestQuantile = 0.15;

    // A lobe of a difference image is what passes the first of these, in σ, around a peak that passes the second.
    private const float LobeEdge = 2;
    private const float LobePeak = 3.8f;

    // Lobes belong together across a gap of this many cells, where the difference passes through zero.
    private const int Gap = 3;

    private static readonly float[] Blur = Filter.Gaussian(1, 2);
    private static readonly Adjacency Near = new(Enumerable.Range(-Gap, (2 * Gap) + 1).Select(rows => (0, rows, Gap)));

    private readonly BinnedMovie cells;
    private readonly BlindSpots blind;
    private readonly float[] noise;
    private readonly float[] inView;
    private readonly int radius;
    private readonly int reach;

    /// <param name="context">The stage's context.</param>
    /// <param name="cells">The residual.</param>
    /// <param name="blind">What cannot be seen.</param>
    /// <param name="radius">How far from a peak light is counted, in cells.</param>
    /// <param name="reach">How many frames from a peak its arrival and end are looked for.</param>
    public LightBalance(StageContext context, BinnedMovie cells, BlindSpots blind, int radius, int reach)
    {
        this.cells = cells;
        this.blind = blind;
        this.radius = radius;
        this.reach = reach;
        noise = Filter.Smooth(PixelNoise.Measure(context, cells, NoiseFrames), cells.Height, cells.Width, Blur);
        inView = blind.InView(cells.Binning);
    }

    /// <summary>How a peak's light came and went.</summary>
    /// <param name="detection">The peak.</param>
    /// <param name="sign">−1 for a decoy, whose light is negated.</param>
    public Balance Of(Detection detection, int sign)
    {
        var (frame, y, x) = detection.Peak;
        var peak = new Voxel(frame, Math.Min(y / cells.Binning, cells.Height - 1), Math.Min(x / cells.Binning, cells.Width - 1));
        Box core = Box.Of(peak).Grow(reach, 1).Intersect(cells.Bounds);
        float[] values = cells.Read(core);
        float[] trace = new float[core.Frames];
        for (int k = 0; k < trace.Length; k++)
        {
            bool isHidden = blind.Hides(new Voxel(core.Start + k, y, x));
            trace[k] = isHidden ? float.NaN : sign * (float)Reductions.Sum(values.AsSpan(k * core.Region.Area, core.Region.Area));
        }

        Side? Look(int direction)
        {
            if (Frames(trace, frame - core.Start, direction) is not var (lit, dark))
            {
                return null;
            }

            return Weigh(peak, Array.ConvertAll(lit, k => core.Start + k), Array.ConvertAll(dark, k => core.Start + k), sign);
        }

        return new Balance(Look(-1), Look(1));
    }

    /// <summary>The outermost lit frames and the first dark ones, going one way from the peak; null if there are none.</summary>
    private static (int[] Lit, int[] Dark)? Frames(float[] trace, int peak, int direction)
    {
        var path = new List<int>();
        for (int k = peak; k >= 0 && k < trace.Length && !float.IsNaN(trace[k]); k += direction)
        {
            path.Add(k);
        }

        if (path.Count < 3)
        {
            return null;
        }

        float rest = Robust.Quantile([.. path.Select(k => trace[k])], RestQuantile);
        float height = trace[peak] - rest;

        // One dark frame at the end of what can be seen may be noise.
        int dark = path.FindIndex(k => trace[k] <= rest + (Dark * height));
        if (dark <= 0 || dark + 1 == path.Count)
        {
            return null;
        }

        int lit = path.FindLastIndex(dark, k => trace[k] >= rest + (Lit * height));
        return ([.. path[Math.Max(0, lit - 1)..(lit + 1)]], [.. path.Skip(dark).Take(2)]);
    }

    private Side Weigh(Voxel peak, int[] lit, int[] dark, int sign)
    {
        Region region = Box.Of(peak).Region.Grow(radius).Intersect(cells.Field);
        float[] change = Change(region, lit, dark, sign);
        float[] scores = new float[change.Length];
        float spread = (float)(Reductions.Dot(Blur, Blur) * Math.Sqrt((1.0 / lit.Length) + (1.0 / dark.Length)));
        Tiles.Crop(noise, cells.Field, region, scores);
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = scores[i] > 0 ? change[i] / (scores[i] * spread) : 0;
        }

        // Noise that neighbours share is wider than the cells' own says.
        float unit = Math.Max(1, Robust.MadToSigma * Robust.Median(Array.ConvertAll(scores, Math.Abs)));
        List<int[]> Lobes(float factor)
        {
            float[] signed = Array.ConvertAll(scores, score => factor * score / unit);
            return ConnectedComponents.Patches(signed, region.Width, LobeEdge)
                .FindAll(lobe => lobe.Any(i => signed[i] > LobePeak));
        }

        int frames = Math.Abs(dark[0] - peak.Frame);
        List<int[]> bright = Lobes(1);
        int centre = region.IndexOf(peak.Y, peak.X);
        if (bright.Find(lobe => lobe.Contains(centre)) is not { } own)
        {
            return new Side(frames, double.NaN, IsCut: false);
        }

        int[] all = [.. bright.Concat(Lobes(-1)).SelectMany(lobe => lobe).Order()];
        Voxel[] places =
            Array.ConvertAll(all, i => new Voxel(0, region.Top + (i / region.Width), region.Left + (i % region.Width)));
        int[] groups = ConnectedComponents.Label(places, Near);
        int group = groups[Array.IndexOf(all, centre)];
        double net = all.Where((_, k) => groups[k] == group).Sum(i => change[i]);
        bool isCut = own.Any(i => !IsInside(region.Top + (i / region.Width), region.Left + (i % region.Width)));
        return new Side(frames, 1 - (net / own.Sum(i => change[i])), isCut);
    }

    private bool IsInside(int y, int x) => cells.Field.Grow(-1).Contains(y, x);

    private float[] Change(Region region, int[] lit, int[] dark, int sign)
    {
        using Scratch frame = new(region.Area);
        using Scratch sum = new(region.Area);
        sum.Span.Clear();
        foreach (int index in lit.Concat(dark))
        {
            cells.Read(index, region, frame.Span);
            blind.Clear(index, region, cells.Binning, frame.Span);
            Rows.Add(frame.Span, lit.Contains(index) ? (float)sign / lit.Length : (float)-sign / dark.Length, sum.Span);
        }

        Tiles.Crop(inView, cells.Field, region, frame.Span);
        Rows.Multiply(sum.Span, frame.Span, sum.Span);
        return Filter.Smooth(sum.Span, region.Height, region.Width, Blur);
    }
}
