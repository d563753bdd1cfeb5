using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Reports;
using Axis = AstroBeats.Reports.Axis;

namespace AstroBeats.Experiments.Tests;

public class ComparisonTests
{
    private static readonly InputRecord Input = new("cell.tif", "", "TIFF", "uint16", 300, 100, 100, new MovieSelection());

    [Fact]
    public void The_movie_is_the_unit_of_a_condition()
    {
        var groups = new ConditionComparison();
        (string, double[])[] movies =
            [("control", [1]), ("control", [2, 2, 50]), ("control", []), ("drug", [4, 4, 4, 4]), ("drug", [6, 6, 6, 6, 6])];
        foreach (var (index, (group, amplitudes)) in movies.Index())
        {
            var events = new Events(
                amplitudes.Select(value => new Transient(default, default) { Kind = "synaptic" }.With("amplitude_dff", value)));
            var record = new RunRecord(
                "1", Input, new(0.16, "", 10, ""), "", [], new Dictionary<string, double>(), []);
            groups.Add(new ListedMovie("", null, group) { Name = $"m{index}" }, new MovieResult(events, new([]), record));
        }

        Dictionary<(object, object), object[]> summary =
            groups.Comparison.SummaryTable.Rows.ToDictionary(row => (row[0], row[1]), row => row[2..4]);
        Assert.Equal([3, 8.0 / 3], summary[("frequency_per_min", "control")]);
        Assert.Equal([3, 8.0 / 3], summary[("frequency_per_min_synaptic", "control")]);
        Assert.Equal([2, 1.5], summary[("median_amplitude_dff", "control")]);
        Assert.Equal([2, 5.0], summary[("median_amplitude_dff", "drug")]);

        // Of the 10 ways to rank 3 movies against 2, one is as extreme on each side.
        Assert.Equal(
            ["frequency_per_min", "Mann-Whitney", 0.2], groups.Comparison.TestTable.Rows.First().Where((_, i) => i is 0 or 5 or 7));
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
        ComparisonFiles.Write(comparison, ComparisonFiles.PageOf(comparison, names[0], names[0], names), folder.Path);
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
