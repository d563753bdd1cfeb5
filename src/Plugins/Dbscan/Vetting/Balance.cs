namespace AstroBeats.Plugins;

/// <summary>How a peak's light came, or how it went.</summary>
/// <param name="Frames">How many frames lie between the peak and the nearest frame on which its place is dark.</param>
/// <param name="Share">The share of its light that its surroundings made up for; NaN when it is too faint to tell.</param>
/// <param name="IsCut">Whether the edge of the field cuts it.</param>
internal sealed record Side(int Frames, double Share, bool IsCut);

/// <summary>Both sides of a peak. One is null when the place is not seen dark on that side.</summary>
internal sealed record Balance(Side? Arrival, Side? End)
{
    // When the surroundings lose far more than the place gains, something else has faded there.
    private const double MostShare = 2;

    public static Balance Unknown { get; } = new(null, null);

    /// <summary>
    /// About 1 when the light moved in and out again, and about 0 when it was made or faded in place.
    /// A neighbour that fades as this
    /// one rises looks like a move, but not again at this one's end.
    /// Light that crosses the field's edge has one side to judge by.
    /// </summary>
    public double MovedShare =>
        Known.Any(side => side.IsCut) ? MostMoved : Known.Select(side => side.Share).DefaultIfEmpty().Min();

    /// <summary>The share on the side that looks more like a move.</summary>
    public double MostMoved => Known.Select(side => side.Share).Where(share => share < MostShare).DefaultIfEmpty().Max();

    /// <summary>
    /// How far the share lies from 0 on the worse side, as it does beside any other change; 1 if a side is unseen.
    /// </summary>
    public double Clutter => Known.Count() < 2 ? 1 : Known.Max(side => Math.Abs(side.Share));

    /// <summary>The greater share of the two sides, however great.</summary>
    public double GreatestShare => Known.Select(side => side.Share).DefaultIfEmpty().Max();

    /// <summary>Whether either side was bright enough to weigh.</summary>
    public bool IsKnown => Known.Any();

    /// <summary>Whether it is there for one frame only.</summary>
    public bool IsBlink => Arrival?.Frames == 1 && End?.Frames == 1;

    /// <summary>Whether its light was seen to arrive, away from the edge where anything may come into view.</summary>
    public bool ShowsArrival => Arrival is { Share: not double.NaN, IsCut: false };

    private IEnumerable<Side> Known => ((Side?[])[Arrival, End]).OfType<Side>().Where(side => !double.IsNaN(side.Share));

    /// <summary>Whether it rises within so many frames and fades more slowly, as calcium does.</summary>
    public bool IsBrisk(int frames) => Arrival?.Frames <= frames && End?.Frames > Arrival.Frames;
}
