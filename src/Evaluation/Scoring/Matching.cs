namespace AstroBeats.Evaluation;

/// <summary>
/// How far apart a detection and a true event may be, and still be the same event. The defaults are the paper's.
/// </summary>
internal sealed record Tolerance(double Pixels = 6, double Frames = 6);

/// <summary>A true event and the detection that was matched with it.</summary>
internal sealed record Pair(TrueEvent True, Transient Found)
{
    public double Pixels => double.Hypot(True.Y - Found.Peak.Y, True.X - Found.Peak.X);

    /// <summary>How much later the detection peaks.</summary>
    public double Frames => Found.Peak.Frame - True.Frame;

    /// <summary>
    /// The overlap of the two outlines on the true one's frame, from 0 to 1; NaN when there is no true outline.
    /// </summary>
    public double Dice()
    {
        if (True.Outline.Count == 0)
        {
            return double.NaN;
        }

        HashSet<Voxel> found = [.. Found.Voxels.ToArray().Where(voxel => voxel.Frame == True.Outline[0].Frame)];
        return 2.0 * True.Outline.Count(found.Contains) / (found.Count + True.Outline.Count);
    }
}

/// <summary>Pairs detections with true events one to one.</summary>
internal static class Matching
{
    /// <summary>
    /// The most pairs within the tolerance, with the least total distance in (frame, y, x), in the truth's order.
    /// </summary>
    public static Pair[] Match(IReadOnlyList<TrueEvent> truth, IReadOnlyList<Transient> found, Tolerance tolerance)
    {
        (int, int) Cell(double frame, double y) =>
            ((int)Math.Floor(frame / (tolerance.Frames + 1)), (int)Math.Floor(y / (tolerance.Pixels + 1)));

        ILookup<(int, int), int> cells = Enumerable.Range(0, found.Count)
            .ToLookup(i => Cell(found[i].Peak.Frame, found[i].Peak.Y));
        (int, double)[] Candidates(TrueEvent target)
        {
            var (slot, band) = Cell(target.Frame, target.Y);
            return
            [
                .. from neighbour in Enumerable.Range(0, 9)
                   from index in cells[(slot - 1 + (neighbour / 3), band - 1 + (neighbour % 3))]
                   let pair = new Pair(target, found[index])
                   where Math.Abs(pair.Frames) <= tolerance.Frames && pair.Pixels <= tolerance.Pixels + 1e-12
                   select (index, double.Hypot(pair.Frames, pair.Pixels)),
            ];
        }

        int[] chosen = Assignment.Solve([.. truth.Select(Candidates)], found.Count);
        return [.. Enumerable.Range(0, truth.Count).Where(i => chosen[i] >= 0).Select(i => new Pair(truth[i], found[chosen[i]]))];
    }
}
