namespace AstroBeats.Evaluation;

/// <summary>The recall and the median Dice score of one group of true events.</summary>
internal sealed record GroupScore(string Name, int True, int Matched, double Dice)
{
    public double Recall => (double)Matched / True;
}

/// <summary>How well detections agree with the truth. A figure that the truth cannot give is NaN.</summary>
internal sealed class Score
{
    /// <summary>Measurements are compared for events above this SNR, where noise does not decide the error.</summary>
    public const double WellMeasuredSnr = 10;

    private static readonly double[] StrengthLimits = [2, 4, 8, 16, 32];

    private readonly Dictionary<TrueEvent, Pair> pairOf;
    private readonly bool hasOutlines;

    private Score(IReadOnlyList<TrueEvent> truth, IReadOnlyList<Transient> found, Tolerance tolerance)
    {
        Truth = truth;
        Found = found;
        Pairs = Matching.Match(truth, found, tolerance);
        pairOf = Pairs.ToDictionary(pair => pair.True, (IEqualityComparer<TrueEvent>)ReferenceEqualityComparer.Instance);
        hasOutlines = found.Any(transient => !transient.Voxels.IsEmpty);
    }

    public IReadOnlyList<TrueEvent> Truth { get; }

    public IReadOnlyList<Transient> Found { get; }

    public IReadOnlyList<Pair> Pairs { get; }

    public IEnumerable<TrueEvent> Missed => Truth.Where(target => !pairOf.ContainsKey(target));

    public IEnumerable<Transient> False =>
        Found.Except<Transient>(Pairs.Select(pair => pair.Found), ReferenceEqualityComparer.Instance);

    /// <summary>0 when nothing was found, as recall is 0 when nothing is true.</summary>
    public double Precision => (double)Pairs.Count / Math.Max(1, Found.Count);

    public double Recall => (double)Pairs.Count / Math.Max(1, Truth.Count);

    public double F1 => 2.0 * Pairs.Count / Math.Max(1, Found.Count + Truth.Count);

    /// <summary>The median over the matched events that have a true outline.</summary>
    public double Dice => Sample.Of(Pairs.Select(DiceOf)).Median;

    /// <summary>The share of the matched events with a known kind that were given that kind.</summary>
    public double KindAccuracy =>
        Sample.Of(Pairs.Where(pair => pair.True.Kind is not null).Select(pair => pair.True.Kind == pair.Found.Kind ? 1.0 : 0))
            .Mean;

    /// <summary>The median size of the relative error, above <see cref="WellMeasuredSnr"/>.</summary>
    public double AmplitudeError => MedianError(FlashTruth.Amplitude, target => target.Amplitude);

    public double DecayError => MedianError(FlashTruth.Decay, target => target.Decay);

    public IReadOnlyList<GroupScore> ByKind =>
    [
        .. Truth.Where(target => target.Kind is not null).GroupBy(target => target.Kind!)
            .OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => Summarize(group.Key, [.. group])),
    ];

    /// <summary>By the true events' SNR, in octaves.</summary>
    public IReadOnlyList<GroupScore> ByStrength =>
    [
        .. Truth
            .Where(target => double.IsFinite(target.Snr))
            .GroupBy(target => StrengthLimits.Count(limit => target.Snr >= limit))
            .OrderBy(group => group.Key)
            .Select(group => Summarize(StrengthName(group.Key), [.. group])),
    ];

    public static IEnumerable<string> StrengthNames => Enumerable.Range(0, StrengthLimits.Length + 1).Select(StrengthName);

    public static Score Of(IReadOnlyList<TrueEvent> truth, IReadOnlyList<Transient> found, Tolerance? tolerance = null) =>
        new(truth, found, tolerance ?? new Tolerance());

    public static Score Of(Events truth, IReadOnlyList<Transient> found, Tolerance? tolerance = null) =>
        Of([.. truth.Select(TrueEvent.From)], found, tolerance);

    /// <summary>NaN, not 0, when the result was written without its label stack.</summary>
    public double DiceOf(Pair pair) => hasOutlines ? pair.Dice() : double.NaN;

    private static string StrengthName(int bin) =>
        bin == 0 ? FormattableString.Invariant($"under {StrengthLimits[0]}")
        : bin == StrengthLimits.Length ? FormattableString.Invariant($"{StrengthLimits[^1]} and over")
        : FormattableString.Invariant($"{StrengthLimits[bin - 1]} to {StrengthLimits[bin]}");

    private GroupScore Summarize(string name, TrueEvent[] group)
    {
        Pair[] pairs = [.. group.Select(pairOf.GetValueOrDefault).OfType<Pair>()];
        return new GroupScore(name, group.Length, pairs.Length, Sample.Of(pairs.Select(DiceOf)).Median);
    }

    // A dimming indicator's true amplitude is negative, and its recipe reports the depth.
    private double MedianError(string column, Func<TrueEvent, double> expected) => Sample.Of(
        Pairs.Where(pair => pair.True.Snr > WellMeasuredSnr)
            .Select(pair => Math.Abs(Math.Abs(pair.Found[column] / expected(pair.True)) - 1))).Median;
}
