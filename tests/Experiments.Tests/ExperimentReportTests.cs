using System.Xml.Linq;
using AstroBeats.Engine;
using static AstroBeats.Experiments.Tests.MadeFilms;

namespace AstroBeats.Experiments.Tests;

public sealed class ExperimentReportTests : IDisposable
{
    private static readonly Design Groups = MadeDesigns.Of("AAABBB", 1);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Action_potentials_that_hide_events_are_no_effect_and_the_difference_in_time_is_told()
    {
        var spikes = new ActionPotentials([new(300, 300, 599, 1)]);
        Experiment experiment = Run(Groups, (movie, index) => index < 3
            ? Of(movie, Train(9, 9, 200 + (2 * index)))
            : Of(movie, Train(9, 9, 97 + index, end: 300), change: facts => facts with { ActionPotentials = spikes }));
        Assert.Equal(1, experiment.Answers.Single().Ratio, 0.01);
        Assert.StartsWith("Observed time differs: 0.5 times (B / A)", Assert.Single(ExperimentDoubts.Of(experiment)));
    }

    [Fact]
    public void A_noisier_group_is_pointed_out()
    {
        Experiment experiment = Run(Groups, (movie, index) =>
            Of(movie, Train(9, 9, 30 + (index % 3)).Select(one => one.With(EventColumns.Snr, index < 3 ? 10 : 5))));
        Assert.StartsWith("Noise differs: 2 times (B / A)", Assert.Single(ExperimentDoubts.Of(experiment)));
    }

    [Fact]
    public void Each_region_of_a_field_is_a_subject()
    {
        int[] labels = [.. Enumerable.Range(0, Side * Side).Select(pixel => pixel % Side < 80 ? 1 : 2)];
        var movie = new ListedMovie("a.tif") { Name = "a" };
        Transient[] events = [.. Train(9, 9, 10), .. Train(9, 99, 30)];
        Film film = Of(movie, events, change: facts => facts with { Regions = new(["l", "r"], labels, Side) });
        DesignRow[] rows = [new(2, movie, "A") { Region = "l" }, new(3, movie, "B") { Region = "r" }];
        Experiment experiment = Run(new DesignRules("t").Understand(rows, [], []), (_, _) => film);
        Assert.Equal(
            [("a l", 10.0), ("a r", 30.0)], experiment.Primary.Readings.Select(one => (one.Key.Subject, one.Value.Value)));
        string Refusal(DesignRow row) => Assert.Throws<InputException>(() => new Stretch(row, film)).Message;
        Assert.Contains("Did you mean 'r'", Refusal(rows[1] with { Region = "rr" }));
        Assert.Contains("only frames 0:600", Refusal(rows[1] with { Frames = new(600, null) }));
    }

    [Fact]
    public void Figures_are_files_of_their_own_in_which_names_stay_text()
    {
        const string Odd = "<b>&\u0001../x";
        Design design = MadeDesigns.Parse(
            from subject in Enumerable.Range(0, 6)
            from phase in new[] { "pre", Odd }
            select $"m{subject}{phase.Length} {(subject < 3 ? "=1+1" : Odd)} {Odd}{subject} {phase} {Odd}{subject % 3}");
        Write(Run(design, (movie, index) => Of(movie, Train(80, 80, 20 + (index * index), 1 + (0.1 * index)), Picture(1))));

        string[] figures = Directory.GetFiles(folder["figures"], "*.svg");
        string[] kinds = ["cumulative", "effects", "map", "raster", "rate", "subjects"];
        Assert.Equal(kinds, figures.Select(path => Path.GetFileName(path).Split('_')[0]).Distinct().Order());
        string page = File.ReadAllText(folder[ComparisonFiles.Report]);
        Assert.All(figures, path =>
        {
            string svg = File.ReadAllText(path);
            Assert.Contains(XDocument.Parse(svg).Descendants(), element => element.Name.LocalName == "text");
            Assert.DoesNotMatch(
                @"var\(|[ LM""]NaN|Infinity", System.Text.RegularExpressions.Regex.Replace(svg, "base64,[^\"]*", ""));
            Assert.Contains(svg, page);
            Assert.NotEmpty(TableRow.ReadAll(Path.ChangeExtension(path, "csv")).Rows);
        });
        Assert.DoesNotContain("<b>&", page);
        Assert.Contains(",'=1+1,", File.ReadAllText(folder["comparison_events.csv"]));
        Assert.Equal(12, Directory.GetFiles(folder["traces"]).Length);
    }

    [Fact]
    public void Every_subject_weighs_the_same_in_a_cumulative_curve()
    {
        Experiment experiment =
            Run(MadeDesigns.Of("AAB", 1), (movie, index) => Of(movie, Train(9, 9, index == 0 ? 90 : 3, index == 0 ? 1 : 3)));
        Dictionary<string, object> middle = CumulativeFigure
            .Of(experiment, "value", "", stretch => stretch.Events.Select(one => one[EventColumns.Amplitude])).Numbers.Named()
            .First(row => (double)row["value"] >= 2);
        Assert.Equal([0.5, 0.5, 2], [middle["cumulative_share"], middle["sem"], middle["subjects"]]);
    }

    [Fact]
    public void An_experiment_without_events_is_still_reported()
    {
        Experiment experiment = Run(MadeDesigns.Of("AAABBB", 2), (movie, _) => Of(movie, []));
        Write(experiment);
        Assert.Contains("no ratio, too few events", new ExperimentReport(experiment).ToText());
        Assert.Contains("\nfrequency_per_min,group:phase,,,,,", File.ReadAllText(folder[ExperimentReport.Effects]));
    }

    [Fact]
    public void A_rerun_removes_what_is_stale_and_keeps_what_was_edited()
    {
        Experiment Made(Design design) => Run(design, (movie, index) => Of(movie, Train(9, 9, 20 + index)));
        folder.Write(ExperimentReport.Effects, "mine");
        Assert.Single(Write(Made(Groups)));
        File.AppendAllText(folder["figures/rate_over_time.svg"], "<!-- edited -->");
        File.AppendAllText(folder["figures/raster_b0s5.svg"], "<!-- edited -->");

        Assert.Equal(2, Write(Made(MadeDesigns.Of("AABB", 1))).Count);
        Assert.Equal(
            ["effects.kept.csv", "raster_b0s5.kept.svg", "rate_over_time.kept.svg"],
            Directory.GetFiles(folder.Path, "*.kept.*", SearchOption.AllDirectories).Select(Path.GetFileName).Order());
        Assert.False(File.Exists(folder["figures/raster_b0s4.svg"]));
    }

    private List<string> Write(Experiment experiment) => new ExperimentReport(experiment)
        .ToFiles([], film => Recording.Of(new Still(Picture(1)), film.Result.Calibration)).Write(folder.Path);
}
