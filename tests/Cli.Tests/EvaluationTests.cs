using System.Text.Json;
using AstroBeats.Formats;

namespace AstroBeats.Cli.Tests;

public sealed class EvaluationTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_demo_finds_what_it_simulated_and_says_where_the_picture_is()
    {
        string output = box.Run("demo", "-o", "d").Succeeded().Output;
        Assert.Contains("70 true events", output);
        Assert.Contains(Path.Combine("d", "demo", "overview.png"), output);
        Assert.True(File.Exists(box["d/demo/overview.png"]));
        Assert.InRange(Evaluate("d/demo", "d/truth.csv").GetProperty("f1").GetDouble(), 0.9, 1);
    }

    [SkippableFact]
    public void Evaluate_gives_the_numbers_of_the_benchmarks_scorer()
    {
        string python = Tools.Python("scipy", "tifffile"), bench = Repository.Shared("bench");
        Tools.Run(python, ["-B", Path.Combine(bench, "simulate.py"), "standard", "sim", "--frames", "80"], box.Folder)
            .Succeeded();
        box.Run("run", "sim/standard.tif", "-r", "paper", "-o", "out", "--write", "events,labels").Succeeded();
        var expected = JsonElement.Parse(
            Tools.Run(python, [Path.Combine(bench, "score.py"), "sim", "out/standard"], box.Folder).Succeeded().Output);
        Assert.True(expected.TryGetProperty("dice", out _));

        // Without its run record the folder is another program's result, which scores the same.
        JsonElement ours = Evaluate("out/standard", "sim/truth.csv");
        File.Delete(box["out/standard/run.json"]);
        foreach (JsonElement actual in new[] { ours, Evaluate("out/standard", "sim/truth.csv") })
        {
            Assert.Equal(expected.GetProperty("action_potentials").Deserialize<int[]>(), actual.GetProperty("action_potentials")
                .Deserialize<int[]>());
            Assert.All(
                expected.EnumerateObject().Where(figure => figure.Value.ValueKind == JsonValueKind.Number),
                figure => Assert.Equal(figure.Value.GetDouble(), actual.GetProperty(figure.Name).GetDouble(), 0.000501));
        }
    }

    [Fact]
    public void A_review_is_a_truth()
    {
        box.Run("run", Simulate("a", 1), "-o", "out", "--write", "events").Succeeded();
        MovieResult result = ResultReader.Read(box["out/simulated"]);
        var review = Review.Open(box["out/simulated"], result.Record.Input);
        review.Record(new Decision(result.Events[0].Peak, Verdict.Rejected));
        review.Record(new Decision(new Voxel(1, 1, 1), Verdict.Added));

        Outcome outcome = box.Run("evaluate", "out/simulated", "--truth", "out/simulated/review.jsonl").Succeeded();
        Assert.Contains($"{result.Events.Count - 1} matched, 1 false, 1 missed", outcome.Output);
        Assert.Contains("\nSNR ", outcome.Output);
        Assert.Contains("have not been reviewed", outcome.Error);
        Assert.Contains("\nmissed,1,1,1,,", box.Read("out/simulated/evaluation.csv"));
    }

    [Fact]
    public void The_tuned_recipe_gives_the_score_that_tune_reported()
    {
        string[] movies = [Simulate("a", 1), Simulate("b", 2)];
        box.Run(["tune", .. movies, "-r", "paper", "-o", "t"]).Succeeded();
        List<TableRow> scores = TableRow.ReadAll(box["t/tuned_scores.csv"]).Rows;
        Assert.True(scores[2].Number("f1") > scores[0].Number("f1"));

        box.Run("run", movies[1], "-r", "t/tuned.csx", "-o", "out", "--write", "events").Succeeded();
        Assert.Equal(scores[3].Number("f1"), Evaluate("out/simulated", "b/truth.csv").GetProperty("f1").GetDouble(), 1e-6);
    }

    [Fact]
    public void One_command_gives_the_papers_table_and_plots()
    {
        string output = box.Run(
            "compare", "--simulate", "3", "--size", "96", "--frame-count", "100", "--events", "8",
            "-r", "default", "-r", "paper", "-r", "idt", "-r", "aqua").Succeeded().Output;
        Assert.Matches(@"^ +default +paper +idt +aqua\n", output);
        Assert.Matches(@"\nF1( +[01]\.\d{3} ± 0\.\d{3}){4}\n", output);
        Assert.Equal(12, TableRow.ReadAll(box["comparison/comparison_movies.csv"]).Rows.Count);
        Assert.Equal(4 * 6, TableRow.ReadAll(box["comparison/comparison_tests.csv"]).Rows.Count);
        Assert.Contains("Greatest brightness", box.Read("comparison/comparison.html"));
    }

    [Fact]
    public void Groups_are_compared_and_a_broken_movie_is_left_out_aloud()
    {
        box.Write("bad.tif", "not a movie");
        box.Write("groups.csv", $"Movie;Group\n{Simulate("a", 1, 4)};control\nbad.tif;control\n{Simulate("b", 2, 16)};drug\n");
        Outcome outcome = box.Run("compare", "--table", "groups.csv");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("bad is left out", outcome.Error);
        Assert.Contains("bad is left out", box.Read("comparison/comparison.html"));
        List<TableRow> rows = TableRow.ReadAll(box["comparison/comparison_movies.csv"]).Rows;
        Assert.Equal(["control", "drug"], rows.Select(row => row.Text("group")));
        Assert.True(rows[1].Number("frequency_per_min") > 2 * rows[0].Number("frequency_per_min"));
    }

    [Theory]
    [InlineData("simulate --noise emcd", 2, "Did you mean 'emccd'")]
    [InlineData("simulate --size 8", 2, "16 to 4096")]
    [InlineData("simulate --snr 1,5", 2, "LEAST:MOST")]
    [InlineData("evaluate out", 2, "--truth")]
    [InlineData("evaluate out --truth t.csv", 1, "out: There is no such folder")]
    [InlineData("tune a.tif b.tif --truth t.csv", 2, "one for each")]
    [InlineData("compare a.tif --seed 2", 2, "needs --simulate")]
    public void Wrong_usage_is_explained(string line, int code, string message)
    {
        Outcome outcome = box.Run(line.Split(' '));
        Assert.Contains(message, outcome.Error);
        Assert.Equal(code, outcome.ExitCode);
    }

    private string Simulate(string folder, int seed, int events = 12)
    {
        box.Run("simulate", "-o", folder, "--seed", $"{seed}", "--size", "96", "--frame-count", "120", "--events",
            $"{events}").Succeeded();
        return $"{folder}/simulated.tif";
    }

    private JsonElement Evaluate(string result, string truth) =>
        JsonElement.Parse(box.Run("evaluate", result, "--truth", truth, "--json").Succeeded().Output);
}
