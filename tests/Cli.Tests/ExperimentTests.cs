using AstroBeats.Formats;

namespace AstroBeats.Cli.Tests;

/// <summary>One simulated experiment and its answer, which the tests share.</summary>
public sealed class Trial : IDisposable
{
    public Trial()
    {
        Box.Run("simulate", "--experiment", "--subjects", "3", "--action-potentials", "0", "--snr", "8:20", "-o", "trial")
            .Succeeded();
        Outcome = Box.Run("compare", "--table", "trial/design.csv", "-o", "answer", "--write", "default,figures,site-traces")
            .Succeeded();
    }

    public Sandbox Box { get; } = new();

    public Outcome Outcome { get; }

    public void Dispose() => Box.Dispose();
}

public sealed class ExperimentTests(Trial trial) : IClassFixture<Trial>
{
    private readonly Sandbox box = trial.Box;

    [Fact]
    public void The_effect_is_that_of_the_true_events()
    {
        Dictionary<string, int> counts = box.Column("trial/truth_events.csv", "movie").CountBy(movie => movie).ToDictionary();
        double Change(int cell) => Math.Log((counts[$"cell0{cell}_after"] + 0.5) / (counts[$"cell0{cell}_before"] + 0.5));
        double expected = Math.Exp(new[] { 2, 4, 6 }.Average(Change) - new[] { 1, 3, 5 }.Average(Change));
        TableRow effect = Rows("answer/effects.csv")
            .Single(row => row.Text("measure") == "frequency_per_min" && row.Text("term") == "group:phase");
        Assert.InRange(effect.Number("estimate") / expected, 0.9, 1.1);
        Assert.Contains("Design: 3 batches, 6 subjects, 12 movies.", trial.Outcome.Error);
        Assert.Contains(" times as large in treated as in vehicle (95% interval ", trial.Outcome.Output);
        Assert.False(File.Exists(box["answer/comparison_tests.csv"]));
    }

    [Fact]
    public void Each_true_synapse_has_one_name_in_both_movies()
    {
        List<TableRow> found = Rows("answer/comparison_events.csv");
        static bool AreNear(TableRow a, TableRow b) =>
            a.Text("movie") == b.Text("movie")
                && new[] { "frame", "y", "x" }.All(axis => Math.Abs(a.Number(axis) - b.Number(axis)) <= 2);
        (string True, string Named)[] pairs =
        [
            .. (from truth in Rows("trial/truth_events.csv")
                from row in found
                where AreNear(truth, row)
                select (row.Text("subject") + truth.Text("synapse"), row.Text("synapse"))).Distinct(),
        ];
        Assert.InRange(pairs.Length, 30, 36);
        Assert.Equal(pairs.Length, pairs.DistinctBy(pair => pair.True).Count());
        Assert.Equal(pairs.Length, pairs.DistinctBy(pair => pair.Named).Count());
    }

    [Theory]
    [InlineData("answer/traces/cell02_after.csv", "answer/comparison_events.csv", "", "synapse")]
    [InlineData("answer/cell02_after/site_traces.csv", "answer/cell02_after/events.csv", "site", "site")]
    public void A_trace_rises_at_each_of_its_events(string traces, string events, string prefix, string column)
    {
        List<TableRow> frames = Rows(traces);
        TableRow[] own = [.. Rows(events).Where(row => prefix.Length > 0 || row.Text("movie") == "cell02_after")];
        Assert.Equal(300, frames.Count);
        double[] shares = [.. own.Select(row =>
            frames[row.Whole("frame")].Number($"{prefix}{row.Text(column)}_dff") / row.Number("amplitude_dff"))];
        Assert.InRange(shares.Count(share => share is > 0.6 and < 1.7), 0.95 * own.Length, own.Length);
    }

    [Fact]
    public void Result_folders_give_the_same_answer_as_their_movies()
    {
        box.Write("answer/folders.csv", box.Read("trial/design.csv").Replace(".tif", ""));
        box.Run("compare", "--table", "answer/folders.csv", "-o", "again").Succeeded();
        Assert.Equal(box.Column("answer/comparison_events.csv", "synapse"), box.Column("again/comparison_events.csv", "synapse"));
        Assert.Equal(
            Rows("answer/effects.csv").Select(row => Math.Round(row.Number("estimate"), 3)),
            Rows("again/effects.csv").Select(row => Math.Round(row.Number("estimate"), 3)));
    }

    [Fact]
    public void The_halves_of_a_movie_add_up_to_it()
    {
        box.Write("halves.csv", "movie,phase,frames,note\nanswer/cell02_after,early,0:120,x\nanswer/cell02_after,late,120:,y\n");
        box.Run("compare", "--table", "halves.csv", "-o", "halves").Exits(0, "Columns not used: note.")
            .Exits(0, "too small to tell");
        TableRow whole = Rows("answer/cell02_after/summary.csv").Single();
        Assert.All(["events", "observed_s"], column =>
            Assert.Equal(whole.Number(column), Rows("halves/comparison_movies.csv").Sum(row => row.Number(column)), 0.001));
    }

    [Fact]
    public void A_movies_report_exports_its_figures()
    {
        int events = Rows("answer/cell02_after/events.csv").Count;
        Assert.Equal(events, Rows("answer/cell02_after/figure_rate.csv").Sum(row => row.Number("events")));
        Assert.Equal(events, Rows("answer/cell02_after/figure_raster.csv").Count);

        box.Run("report", "answer/cell02_after", "--figures", "-o", "pages").Succeeded();
        byte[] svg = File.ReadAllBytes(box["pages/cell02_after_figure_raster.svg"]);
        Assert.Equal(File.ReadAllBytes(box["answer/cell02_after/figure_raster.svg"]), svg);
        Assert.Contains(Convert.ToBase64String(svg), box.Read("pages/cell02_after.html"));
    }

    [Theory]
    [InlineData("movie,grp,neuron", "", 1, "no column 'group'")]
    [InlineData("movie,group,neuron", "--primary amplitud_dff", 2, "Did you mean 'amplitude_dff'")]
    [InlineData("movie,group,neuron", "--encoding klingon", 2, "--encoding cannot be 'klingon'")]
    public void What_is_wrong_is_named(string header, string options, int code, string message)
    {
        box.Write("wrong.csv", $"{header}\nanswer/cell01_before,A,1\nanswer/cell02_before,B,2\n");
        box.Run(["compare", "--table", "wrong.csv", "-o", "wrong", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .Exits(code, message);
    }

    private List<TableRow> Rows(string file) => TableRow.ReadAll(box[file]).Rows;
}
