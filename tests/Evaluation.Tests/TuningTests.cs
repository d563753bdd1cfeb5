using AstroBeats.Engine;

namespace AstroBeats.Evaluation.Tests;

public class TuningTests
{
    [Theory]
    [InlineData("bright.threshold=3:11:4", "3|7|11", 0)]
    [InlineData("Bright.Threshold=0.1:0.3:0.1", "0.1|0.2|0.3", 2)]
    [InlineData("Bright.Threshold=0:4", "0|0.5|1|1.5|2|2.5|3|3.5|4", 2)]
    [InlineData("Bright.Threshold=0,1,4:5:1", "0|1|4|5", 1)]
    [InlineData("Bright.Count=1:3", "1|2|3", 1)]
    [InlineData("Bright.Reach=1:3:1", "1 µm|2 µm|3 µm", 0)]
    [InlineData("Bright.Reach=1:3px:1", "1 px|2 px|3 px", 1)]
    [InlineData("Bright.Flag", "false|true", 0)]
    public void Values_come_from_lists_and_ranges(string text, string values, int start)
    {
        SearchAxis axis = Assert.Single(SearchAxis.Parse([text], Bright.Recipe()));
        Assert.Equal((values, start), (string.Join('|', axis.Values), axis.Start));
    }

    [Theory]
    [InlineData("Bright.Treshold=1,2", "Did you mean 'Threshold'")]
    [InlineData("Bright.Threshold=900:1100:100", "0 to 1000")]
    [InlineData("Bright.Threshold=5:1", "above the first")]
    [InlineData("Bright.Threshold=1:5:0", "step")]
    [InlineData("Bright.Threshold=0:9:1e-9", "over 1000 values")]
    [InlineData("Bright.Reach=1px:5um", "mixes units")]
    [InlineData("Bright.Threshold", "which values")]
    public void A_wrong_range_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UsageException>(() => SearchAxis.Parse([text], Bright.Recipe())).Message);

    [Fact]
    public void Climbing_follows_a_ridge_without_trying_the_whole_grid()
    {
        string[] values = [.. Enumerable.Range(0, 30).Select(i => $"{i}")];
        var tried = new List<(int, int)>();
        var search = new Search<int>([new("a", values, 3), new("b", values, 3)], point =>
        {
            tried.Add((point[0], point[1]));
            return -(10 * Math.Abs(point[0] - point[1])) - Math.Abs(point[0] - 6);
        });
        Assert.Equal([6, 6], search.Run(SearchMethod.Auto));
        Assert.Distinct(tried);
        Assert.InRange(tried.Count, 60, 300);
    }

    [Fact]
    public void The_search_sees_one_movie_and_the_others_are_only_tested()
    {
        Pipeline recipe = Bright.Recipe();
        Tuning tuning = Tune(
            recipe,
            ["Bright.Threshold=1:15:2"],
            Bright.Movie("a", 8, 2, 4, 6, 8, 10),
            Bright.Movie("b", 4, 2, 4, 6, 8));
        Assert.Equal(["7"], tuning.Chosen.Winner.Values);
        Assert.Equal([4.0 / 7, 6.0 / 7], tuning.Before.Select(trial => trial.F1));
        Assert.Equal([1, 0.5], tuning.Chosen.Scores.Select(trial => trial.F1));
        Assert.Equal(["1 of 8 trials failed", "On the other movies "], tuning.Warnings().Select(warning => warning[..20]));
        Assert.Equal(1, recipe.Get<Bright>().Threshold);

        // Once for each movie, and the searched movie's 400 voxels are computed once for all its trials.
        Assert.Equal([2, 400 + (2 * 320)], recipe.Get<Subtract>().RunsAndVoxels);
    }

    [Fact]
    public void The_earliest_stage_changes_least_often()
    {
        Pipeline recipe = Bright.Recipe();
        Tuning tuning = Tune(recipe, ["Bright.Threshold=1:5:1", "Subtract.Level=0,1,2"], Bright.Movie("a", 8, 7, 8));
        Assert.Equal((15, 3), (tuning.Trials.Count, recipe.Get<Subtract>().RunsAndVoxels[0]));
        Assert.Equal(["2", "5"], tuning.Chosen.Winner.Values);
    }

    [Fact]
    public void The_recipe_is_kept_when_nothing_beats_it() =>
        Assert.Equal(["1"], Tune(Bright.Recipe(), ["Bright.Threshold=2,3"], Bright.Movie("a", 8, 9)).Chosen.Winner.Values);

    [Fact]
    public void Searching_on_each_movie_keeps_the_median()
    {
        // Thresholds 3, 5 and 7 win on a, b and c, and give a mean F1 of 0.73, 0.83 and 0.65 on the other two.
        Pipeline recipe = Bright.Recipe();
        AnnotatedMovie[] movies =
        [
            Bright.Movie("a", 4, 2, 4, 6, 8),
            Bright.Movie("b", 6, 2, 4, 6, 8),
            Bright.Movie("c", 8, 2, 4, 6, 8),
        ];
        Tuning tuning = new Tuner(recipe, SearchAxis.Parse(["Bright.Threshold=3,5,7"], recipe), new()).Tune(movies, onEach: true);
        Assert.Equal(["3", "5", "7"], tuning.Candidates.Select(candidate => candidate.Winner.Values[0]));
        Assert.Equal("a", tuning.Chosen.Winner.Movie);
    }

    private static Tuning Tune(Pipeline recipe, string[] ranges, params AnnotatedMovie[] movies) =>
        new Tuner(recipe, SearchAxis.Parse(ranges, recipe), new StudyContext()).Tune(movies);

    [Fact]
    public void A_stage_gives_its_own_ranges()
    {
        SearchAxis axis = Assert.Single(SearchAxis.Defaults([new Ranged()]));
        Assert.Equal(("Ranged.Width", 2), (axis.Name, axis.Start));
        Assert.Equal(["0.5 µm", "1 µm", "1.2 µm", "1.5 µm"], axis.Values);
        Assert.Contains("--vary", Assert.Throws<UsageException>(() => SearchAxis.Defaults(Bright.Recipe())).Message);
    }

    private sealed class Ranged : IStage
    {
        [Parameter("A width."), TuningRange(0.5, 1.5, 0.5, Unit = "um")]
        public Distance Width { get; set; } = Distance.Microns(1.2);

        public void Run(StageContext context)
        {
        }
    }
}
