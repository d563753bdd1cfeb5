namespace AstroBeats.Results;

/// <summary>What a person made of an event.</summary>
internal enum Verdict
{
    /// <summary>Nobody has judged it.</summary>
    Unreviewed,

    /// <summary>It was detected, and is real.</summary>
    Accepted,

    /// <summary>It was detected, and is not real.</summary>
    Rejected,

    /// <summary>It is real, and the detector had missed it.</summary>
    Added,
}

/// <summary>A verdict on a place in the movie. Ids change with the settings and places do not, so it outlives a rerun.</summary>
/// <param name="Position">The event's peak when it was first judged.</param>
/// <param name="Verdict">The verdict. <see cref="Verdict.Unreviewed"/> withdraws an earlier one.</param>
/// <param name="Kind">The kind that the person chose; null leaves it to the detector.</param>
/// <param name="Reach">How far, as <see cref="DistanceTo"/> measures it, a peak may move and still be this event.</param>
internal sealed record Decision(Voxel Position, Verdict Verdict, string? Kind = null, double Reach = 1)
{
    /// <summary>The paper's tolerance for two marks of one event, in pixels and in frames.</summary>
    public const int Tolerance = 6;

    /// <summary>How far from the marked frame the peak of an added event is looked for.</summary>
    public const int MostFramesToPeak = 2;

    /// <summary>A decision that reaches at most half way to any other event, so that it never passes to a neighbour.</summary>
    public static Decision Among(IEnumerable<Voxel> others, Voxel position, Verdict verdict, string? kind)
    {
        var decision = new Decision(position, verdict, kind);
        double nearest = others.Select(decision.DistanceTo).DefaultIfEmpty(double.PositiveInfinity).Min();
        return decision with { Reach = Math.Min(1, Math.Floor(nearest / 2 * 1000) / 1000) };
    }

    /// <summary>The greater of the distances in space and in time, in tolerances.</summary>
    public double DistanceTo(Voxel peak) =>
        Math.Max(double.Hypot(peak.Y - Position.Y, peak.X - Position.X), Math.Abs(peak.Frame - Position.Frame)) / Tolerance;
}
