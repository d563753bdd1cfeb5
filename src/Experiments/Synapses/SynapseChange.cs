namespace AstroBeats.Experiments;

/// <summary>What can be said of a synapse between two phases.</summary>
internal enum Fate
{
    Rose,
    Appeared,
    Fell,
    FellSilent,
    WithinChance,
    TooFewEvents,
    OutOfView,
}

/// <summary>A ratio between two phases, with its p-value and that value corrected for the number of synapses.</summary>
internal sealed record Finding(double Ratio, double P, double Q = double.NaN)
{
    public bool IsClear => Q < Corrections.Significance;
}

/// <summary>A synapse in a later phase, against the first.</summary>
internal sealed record SynapseChange(Synapse Synapse, string Phase, Tally Before, Tally After, Finding Rate, Finding Amplitude)
{
    // Each recording is cut into this many parts, to see whether events come in bursts.
    private const int Parts = 4;
    private const int FewestAmplitudes = 3;

    public Fate RateFate => FateOf(Rate) switch
    {
        Fate.Rose when Before.Events == 0 => Fate.Appeared,
        Fate.Fell when After.Events == 0 => Fate.FellSilent,
        var fate => fate,
    };

    public Fate AmplitudeFate => FateOf(Amplitude);

    public static string TextOf(Fate fate) => fate switch
    {
        Fate.Rose => "rose",
        Fate.Appeared => "appeared",
        Fate.Fell => "fell",
        Fate.FellSilent => "fell silent",
        Fate.WithinChance => "within chance",
        Fate.TooFewEvents => "too few events",
        _ => "out of view",
    };

    /// <summary>Tests every synapse. The false discovery rate is held to 5% among those of one group and phase.</summary>
    public static SynapseChange[] Find(Design design, IEnumerable<Synapse> synapses)
    {
        IEnumerable<SynapseChange> changes =
            from subject in synapses.GroupBy(synapse => synapse.Subject.Name)
            from phase in design.Phases.Skip(1)
            let dispersion = DispersionOf(subject, [design.Phases[0], phase])
            from synapse in subject
            select Test(synapse, design.Phases[0], phase, dispersion);
        var families = changes.GroupBy(change => (change.Synapse.Subject.Group, change.Phase));
        return [.. families.SelectMany(family => Correct([.. family]))];
    }

    private static double DispersionOf(IEnumerable<Synapse> synapses, string[] phases) => CountTests.Dispersion(
        synapses.SelectMany(synapse => phases.SelectMany(synapse.In)).Where(activity => activity.Events.Count > 1)
            .Select(activity => activity.Split(Parts)));

    private static SynapseChange Test(Synapse synapse, string first, string phase, double dispersion)
    {
        Tally before = synapse.TallyIn(first);
        Tally after = synapse.TallyIn(phase);

        // A synapse whose events could not be told from chance even if all fell in one phase is not tested, and so does not
        // add to the correction. That depends only on their sum, which the test takes as given.
        int sum = before.Events + after.Events;
        double least = Math.Min(
            CountTests.SameRate(before with { Events = 0 }, after with { Events = sum }, dispersion),
            CountTests.SameRate(before with { Events = sum }, after with { Events = 0 }, dispersion));
        double p = least < Corrections.Significance ? CountTests.SameRate(before, after, dispersion) : double.NaN;
        var rate = new Finding(after.PerMinute / before.PerMinute, p);
        return new SynapseChange(
            synapse, phase, before, after, rate, Compare(synapse.AmplitudesIn(first), synapse.AmplitudesIn(phase)));
    }

    private static Finding Compare(Sample before, Sample after)
    {
        Datum[] Logarithms(Sample sample, bool isSecond) =>
            [.. sample.Sorted.Where(value => value > 0).Select(value => new Datum(Math.Log(value), isSecond))];
        Datum[] first = Logarithms(before, isSecond: false);
        Datum[] second = Logarithms(after, isSecond: true);
        Estimate estimate = LinearModel.Difference([.. first, .. second]);
        bool isEnough = Math.Min(first.Length, second.Length) >= FewestAmplitudes;
        return new Finding(Math.Exp(estimate.Value), isEnough ? estimate.P : double.NaN);
    }

    private static IEnumerable<SynapseChange> Correct(SynapseChange[] family)
    {
        double[] rates = Corrections.FalseDiscovery([.. family.Select(change => change.Rate.P)]);
        double[] amplitudes = Corrections.FalseDiscovery([.. family.Select(change => change.Amplitude.P)]);
        return family.Select((change, index) => change with
        {
            Rate = change.Rate with { Q = rates[index] },
            Amplitude = change.Amplitude with { Q = amplitudes[index] },
        });
    }

    private Fate FateOf(Finding finding) => finding switch
    {
        _ when !(Before.Seconds > 0 && After.Seconds > 0) => Fate.OutOfView,
        { P: double.NaN } => Fate.TooFewEvents,
        { IsClear: false } => Fate.WithinChance,
        { Ratio: > 1 } => Fate.Rose,
        _ => Fate.Fell,
    };
}
