namespace AstroBeats.Plugins;

/// <summary>Turns the faults of single frames into the movie's artefacts.</summary>
internal sealed class LineArtefacts(Movie movie, FrameFaults[] faults, BlindSpots blind)
{
    // A frame is out of place when it has less than this share of the contrast of the dimmer frames around it.
    private const float LeastShare = 0.5f;
    private const double DimmerQuantile = 0.25;
    private const int FramesAround = 25;

    // That is only judged where the contrast is steadier than this from frame to frame.
    private const float MostScatter = 0.05f;

    // A band is drawn around the lines that hold at least this share of its strongest line's light.
    private const float BandEdge = 0.25f;

    /// <param name="borderFrames">How long a border is left out before and after it is seen.</param>
    public List<Artefact> List(int borderFrames)
    {
        List<Artefact> found = [.. Displaced(), .. Borders(borderFrames)];
        for (int axis = 0; axis < 2; axis++)
        {
            found.AddRange(Torn(axis));
            found.AddRange(Bands(axis));
        }

        return found;
    }

    private int Lines(int axis) => axis == 0 ? movie.Height : movie.Width;

    private Region Stripe(int axis, int start, int end) =>
        axis == 0 ? new Region(start, 0, end - start, movie.Width) : new Region(0, start, movie.Height, end - start);

    private IEnumerable<Artefact> Displaced()
    {
        float[] gains = Array.ConvertAll(faults, fault => fault.Gain);
        float scatter = Robust.Median([.. gains.Zip(gains.Skip(1), (a, b) => Math.Abs(a - b))]);
        bool IsDisplaced(int frame)
        {
            if (scatter > MostScatter || gains[frame] >= LeastShare || blind.HidesFrame(frame))
            {
                return false;
            }

            Range near = Math.Max(0, frame - FramesAround)..Math.Min(gains.Length, frame + FramesAround);
            float around = Robust.Quantile([.. gains.AsSpan(near)], DimmerQuantile);
            return around > LeastShare && gains[frame] < LeastShare * around;
        }

        return Spells.Of("frames out of place or focus", Treatment.LeftOut, movie, IsDisplaced);
    }

    private IEnumerable<Artefact> Borders(int reach)
    {
        var margins = new Margins[faults.Length];
        foreach (var (frame, fault) in faults.Index().Where(pair => pair.Item.Lost[0].Border + pair.Item.Lost[1].Border > 0))
        {
            for (int other = Math.Max(0, frame - reach); other <= Math.Min(margins.Length - 1, frame + reach); other++)
            {
                int rows = Math.Max(margins[other].Top, fault.Lost[0].Border);
                int columns = Math.Max(margins[other].Left, fault.Lost[1].Border);
                margins[other] = new Margins(rows, rows, columns, columns);
            }
        }

        return Margins.Describe("wrapped border", movie.Field, margins, gap: 0);
    }

    private IEnumerable<Artefact> Torn(int axis) =>
        from frame in Enumerable.Range(0, faults.Length)
        let lost = faults[frame].Lost[axis]
        where lost.IsTorn && !blind.HidesFrame(frame)
        select new Artefact("torn frame", new Box(frame, 1, Stripe(axis, lost.Start, lost.End)), Treatment.LeftOut);

    private IEnumerable<Artefact> Bands(int axis)
    {
        foreach (var (start, end) in Runs.Where(faults.Length, frame => faults[frame].Light[axis] is not null, gap: 2))
        {
            int first = Lines(axis);
            int last = 0;
            foreach (float[] levels in faults[start..end].Select(fault => fault.Light[axis]?.Levels).OfType<float[]>())
            {
                float edge = BandEdge * levels.Max(Math.Abs);
                first = Math.Min(first, Array.FindIndex(levels, level => Math.Abs(level) >= edge));
                last = Math.Max(last, Array.FindLastIndex(levels, level => Math.Abs(level) >= edge));
            }

            var where = new Box(start, end - start, Stripe(axis, first, last + 1));
            yield return new Artefact("bands of light", where, Treatment.Corrected);
        }
    }
}
