namespace AstroBeats.Evaluation.Tests;

public class ScoreTests
{
    [Fact]
    public void Assignment_equals_brute_force()
    {
        var random = new Random(1);
        for (int round = 0; round < 1500; round++)
        {
            int columns = random.Next(7);
            (int Column, double Cost)[][] options =
            [
                .. Enumerable
                    .Range(0, random.Next(7))
                    .Select(_ =>
                        Enumerable.Range(0, columns)
                            .Where(_ => random.Next(2) == 0)
                            .Select(column => (column, round % 2 == 0 ? random.Next(4) : random.NextDouble()))
                            .ToArray()),
            ];
            (int Unpaired, double Cost) Best(int row, int taken) => row == options.Length ? (0, 0) : options[row]
                .Where(option => (taken & (1 << option.Column)) == 0)
                .Select(option => Add(Best(row + 1, taken | (1 << option.Column)), 0, option.Cost))
                .Append(Add(Best(row + 1, taken), 1, 0)).Min();

            int[] chosen = Assignment.Solve(options, columns);
            Assert.Distinct(chosen.Where(column => column >= 0));
            Assert.Equal(Best(0, 0).Unpaired, chosen.Count(column => column < 0));
            Assert.Equal(
                Best(0, 0).Cost, chosen.Select((c, row) => c < 0 ? 0 : options[row].Single(o => o.Column == c).Cost).Sum(), 1e-9);
        }

        static (int, double) Add((int Unpaired, double Cost) sum, int unpaired, double cost) =>
            (sum.Unpaired + unpaired, sum.Cost + cost);
    }

    [Fact]
    public void A_chain_of_thousands_is_matched_whole()
    {
        // Each true event is nearest to its neighbour's detection, so taking the nearest first leaves one unmatched.
        TrueEvent[] truth = [.. Enumerable.Range(0, 20_000).Select(i => new TrueEvent($"{i}", 6 * i, 0, 0))];
        Assert.Equal(1, Score.Of(truth, [.. truth.Select(target => At((int)target.Frame + 5, 0, 0))]).F1);
    }

    [Theory]
    [InlineData(6, 6, 0, 1)]
    [InlineData(-6, 0, -6, 1)]
    [InlineData(7, 0, 0, 0)]
    [InlineData(0, 4, 4, 1)]
    [InlineData(0, 5, 4, 0)]
    public void The_limits_are_six_pixels_and_six_frames(int frames, int down, int right, int pairs) =>
        Assert.Equal(pairs, Score.Of([new TrueEvent("1", 20, 20, 20)], [At(20 + frames, 20 + down, 20 + right)]).Pairs.Count);

    [Fact]
    public void Figures_match_a_worked_example()
    {
        TrueEvent[] truth =
        [
            new("a", 5, 5, 5)
            {
                Kind = "synaptic",
                Snr = 20,
                Amplitude = 0.5,
                Outline = [new(5, 5, 5), new(5, 5, 6), new(5, 5, 7)],
            },
            new("b", 30, 5, 5) { Kind = "synaptic", Snr = 3 },
            new("c", 60, 5, 5) { Kind = "dendritic", Snr = 3.9 },
        ];
        var found = new Events(
        [
            new Transient(new(6, 5, 5), new Voxel[] { new(5, 5, 5), new(5, 5, 6), new(6, 5, 5) }) { Kind = "synaptic" }.With(
                "amplitude_dff", 0.4),
            At(60, 8, 9), At(70, 5, 5), At(80, 5, 5),
        ]);
        var score = Score.Of(truth, found);
        Assert.Equal(
            (0.5, 2.0 / 3, 4.0 / 7, 0.8, 0.5),
            (score.Precision, score.Recall, score.F1, score.Dice, score.KindAccuracy));
        Assert.Equal(0.2, score.AmplitudeError, 1e-9);
        Assert.Equal([("dendritic", 1), ("synaptic", 0.5)], score.ByKind.Select(group => (group.Name, group.Recall)));
        Assert.Equal([("2 to 4", 0.5), ("16 to 32", 1)], score.ByStrength.Select(group => (group.Name, group.Recall)));

        using var folder = new TempFolder();
        EvaluationFile.ToTable(score).Save(folder[EvaluationFile.Name]);
        Assert.Equal("matched,60,8,9,2,c,transient,dendritic,3.9,5,0,", File.ReadAllLines(folder[EvaluationFile.Name])[3]);
        Assert.Equal(
            [(Outcome.Matched, 6, 1), (Outcome.Missed, 30, null), (Outcome.Matched, 60, 2), (Outcome.False, 70, 3),
                (Outcome.False, 80, (int?)4)],
            EvaluationFile.Read(folder.Path).Select(row => (row.Outcome, row.Position.Frame, row.EventId)));
    }

    [Fact]
    public void Nothing_against_nothing_is_valid_json_with_zeros()
    {
        var truth = new GroundTruth([]);
        Assert.Contains(
            "\"precision\":0,\"recall\":0,\"f1\":0,\"by_kind\"",
            new ScoreReport(Score.Of(truth.Events, []), truth, null).ToJson());
    }

    [Fact]
    public void Exchanged_axes_are_pointed_out()
    {
        TrueEvent[] truth = [.. Enumerable.Range(0, 5).Select(i => new TrueEvent($"{i}", 20 * i, 10, 50))];
        var score = Score.Of(truth, [.. truth.Select(target => At((int)target.Frame, 50, 10))]);
        Assert.StartsWith("With x and y exchanged, 5 ", Assert.Single(TruthAdvice.For(score, new())));
    }

    [Fact]
    public void Strength_measured_in_the_movie_is_near_the_true_snr()
    {
        var simulation = new Simulation(
            new()
            {
                Frames = 200,
                Height = 96,
                Width = 96,
                Events = 15,
                MinSnr = 6,
                ActionPotentials = 0,
            });
        var ratios = Sample.Of(simulation.Truth.Select(truth => Patch.MeasureSnr(simulation.Movie, truth.Peak) / truth["snr"]));
        Assert.InRange(ratios.Median, 0.7, 1.1);
    }

    private static Transient At(int frame, int y, int x) => new(new Voxel(frame, y, x), default);
}
