using AstroBeats.Simulator;
using MathNet.Numerics.Distributions;
using static AstroBeats.Experiments.Tests.MadeFilms;

namespace AstroBeats.Experiments.Tests;

public class SynapseTests
{
    private static readonly Design Pair = MadeDesigns.Parse("a - n pre", "b - n post");
    private static readonly Design Halves = MadeDesigns.Parse("a - n pre - :300", "a - n post - 300:");

    [Fact]
    public void Synapses_keep_their_names_and_each_fate_is_told()
    {
        Mounting moved = Moved(-12, 20, 3);
        (int Y, int X, int Before, int After, string Fate)[] truth =
        [
            (30, 40, 5, 30, "rose"), (40, 150, 9, 0, "out of view"), (50, 40, 0, 15, "appeared"), (70, 40, 30, 5, "fell"),
            (78, 40, 15, 0, "fell silent"), (110, 90, 10, 12, "within chance"), (130, 90, 2, 0, "too few events"),
        ];
        IEnumerable<Transient> after =
            from one in truth
            let place = moved.Apply(new Place(one.Y, one.X))
            from transient in Train(place.Y, place.X, one.After, amplitude: one.Before == 10 ? 2 : 1)
            select transient;
        Experiment experiment = Run(Pair, (movie, index) => index == 0
            ? Of(movie, truth.SelectMany(one => Train(one.Y, one.X, one.Before)), Picture(1))
            : Of(movie, after, Picture(1, moved)));

        Assert.Equal(truth.Select(one => one.Fate), experiment.Changes.Select(change => SynapseChange.TextOf(change.RateFate)));
        Assert.Equal(
            ["n-s6"], experiment.Changes.Where(change => change.Amplitude.IsClear).Select(change => change.Synapse.Name));
        Assert.Equal(
            truth.SelectMany(one => new object[] { one.Before, one.Fate == "out of view" ? null : one.After }),
            SynapseTables.Synapses(experiment).Named().Select(row => row["events"]));
        Dictionary<string, object> field = Assert.Single(SynapseTables.Fields(experiment.Fields).Named());
        Assert.Equal([-12, 20, 3], new[] { "down_px", "right_px", "turn_deg" }.Select(name => Math.Round((double)field[name])));
    }

    [Fact]
    public void Synapses_of_different_fields_are_never_joined()
    {
        Experiment experiment = Run(Pair, (movie, index) => Of(movie, Train(80, 80, 20), Picture(index)));
        Assert.Equal(["n-s1", "n-s2"], SynapseTables.Events(experiment).Named().Select(row => row["synapse"]).Distinct());
        Assert.All(experiment.Changes, change => Assert.Equal(Fate.OutOfView, change.RateFate));
        Assert.Contains(ExperimentDoubts.Of(experiment), doubt => doubt.StartsWith("n: b is not matched to a"));
    }

    [Fact]
    public void Time_in_which_a_synapse_was_hidden_is_not_silence()
    {
        var hidden = new Artefacts([new("debris", new Box(330, 270, new Region(0, 0, 60, 60)), Treatment.LeftOut)]);
        Transient[] events = [.. Train(30, 30, 22, end: 330), .. Train(100, 100, 22, end: 330)];
        Experiment experiment = Run(Halves, (movie, _) => Of(movie, events, change: facts => facts with { Artefacts = hidden }));
        Assert.Equal([new(2, 3), new(2, 30)], experiment.Changes.Select(change => change.After));
        Assert.Equal([Fate.WithinChance, Fate.Fell], experiment.Changes.Select(change => change.RateFate));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Chance_alone_seldom_changes_a_synapse_even_when_events_come_in_bursts(int burst)
    {
        const int Experiments = 200;
        var random = new Random(burst);
        IEnumerable<Transient> Events() =>
            from site in Enumerable.Range(0, 12)
            from onset in Enumerable.Range(0, Poisson.Sample(random, 30.0 / burst)).Select(_ => random.Next(Frames - burst))
            from transient in Train(10 + (12 * site), 80, burst, start: onset, end: onset + burst)
            select transient;
        int misled = Enumerable.Range(0, Experiments)
            .Count(_ => Run(Halves, (movie, _) => Of(movie, Events())).Changes.Any(change => change.Rate.IsClear));
        Assert.InRange(misled, 0, 0.08 * Experiments);
    }

    [Fact]
    public void The_test_of_two_counts_is_the_binomial_one()
    {
        // Twice the chance of at most 1 head in 10 tosses; then of 4 in 4 where each has a chance of a quarter.
        Assert.Equal(2 * 11 / 1024.0, CountTests.SameRate(new(9, 60), new(1, 60)), 12);
        Assert.Equal(2 / 256.0, CountTests.SameRate(new(0, 90), new(4, 30)), 12);
        Assert.Equal(1, CountTests.SameRate(new(0, 60), new(0, 60)));
    }

    [Fact]
    public void A_trace_follows_the_drift_and_is_relative_to_rest()
    {
        // A bright patch slides 30 pixels to the right, and doubles its light on one frame.
        const int Flash = 450;
        static int ShiftAt(int frame) => frame / 20;
        float[] voxels = new float[Frames * Side * Side];
        for (int frame = 0; frame < Frames; frame++)
        {
            for (int y = 70; y < 90; y++)
            {
                voxels.AsSpan((((frame * Side) + y) * Side) + 40 + ShiftAt(frame), 20).Fill(frame == Flash ? 400 : 200);
            }
        }

        var drift = new Drift(Enumerable.Range(0, Frames).Select(frame => new Shift(0, ShiftAt(frame))));
        MovieResult result = Of(Pair.Movies[0], [], change: facts => facts with { Drift = drift }).Result;
        Dictionary<string, object>[] rows =
            SiteTraces.Of(result, Movie.FromArray(voxels, Frames, Side, Side), [new("s", 80, 50), new("edge", 80, 150)], default)
                .Named();
        Assert.Equal(
            Enumerable.Range(0, Frames).Select(frame => frame == Flash ? 1f : 0), rows.Select(row => (float)row["s_dff"]));
        Assert.Equal([45.0, 400f, float.NaN], [rows[Flash]["time_s"], rows[Flash]["s_f"], rows[Flash]["edge_f"]]);
    }
}
