using AstroBeats.Reports;
using Axis = AstroBeats.Reports.Axis;

namespace AstroBeats.Experiments.Tests;

public class ComparisonTests
{
    [Fact]
    public void The_movie_is_the_unit_of_a_condition()
    {
        double[][] amplitudes = [[1], [2, 2, 50], [], [4, 4, 4, 4], [6, 6, 6, 6, 6]];
        Experiment experiment = MadeFilms.Run(
            MadeDesigns.Parse("a control", "b control", "c control", "d drug", "e drug"),
            (movie, index) => MadeFilms.Of(movie, amplitudes[index].SelectMany(value => MadeFilms.Train(9, 9, 1, value))));
        Comparison comparison = ConditionComparison.Of(experiment.Design, experiment.Stretches);

        Dictionary<(object, object), object[]> summary =
            comparison.SummaryTable.Rows.ToDictionary(row => (row[0], row[1]), row => row[2..4]);
        Assert.Equal([3, 4.0 / 3], summary[("frequency_per_min", "control")]);
        Assert.Equal([3, 4.0 / 3], summary[("frequency_per_min_synaptic", "control")]);
        Assert.Equal([2, 1.5], summary[("median_amplitude_dff", "control")]);
        Assert.Equal([2, 5.0], summary[("median_amplitude_dff", "drug")]);

        // Of the 10 ways to rank 3 movies against 2, one is as extreme on each side.
        Assert.Equal(
            ["frequency_per_min", "Mann-Whitney", 0.2], comparison.TestTable.Rows.First().Where((_, i) => i is 0 or 5 or 7));
    }

    [Fact]
    public void Names_stay_text_in_the_page_and_the_tables()
    {
        string[] names = ["<img src=x>", "=1+1"];
        var comparison = new Comparison(
            "group",
            [new Measure("value", "Value")],
            [.. from name in names from i in Enumerable.Range(0, 3) select new Observation(
                name, name + i, new Dictionary<string, double> { ["value"] = i })]);
        using var folder = new TempFolder();
        ComparisonFiles.Of(comparison, ComparisonFiles.PageOf(comparison, names[0], names[0], names)).Write(folder.Path);
        string page = File.ReadAllText(folder[ComparisonFiles.Report]);
        Assert.DoesNotContain("<img", page);
        Assert.Contains("&lt;img src=x&gt;: median 1, n = 3", page);
        Assert.Contains("\n'=1+1,'=1+10,0\n", File.ReadAllText(folder[ComparisonFiles.Movies]));
    }

    [Fact]
    public void A_box_spans_the_quartiles()
    {
        string expected =
            new Plot(Axis.Categories("", ["a"]), Axis.Linear("", 0, 1), height: 260).Rectangle(-0.3, 0.175, 0.04, 0.55).ToSvg();
        string box = expected[expected.LastIndexOf("<path d=")..expected.LastIndexOf(" style")];
        Assert.Contains(box, new BoxPlot("", [[0.1, 0.2, 0.4, 1]], IsShare: true).ToSvg(["a"]));
    }
}
