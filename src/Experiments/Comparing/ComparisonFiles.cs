using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>The three tables and the report that every comparison has.</summary>
internal static class ComparisonFiles
{
    public const string Report = "comparison.html";
    public const string Movies = "comparison_movies.csv";
    public const string Summary = "comparison_summary.csv";
    public const string Tests = "comparison_tests.csv";

    public static OutputSet Of(Comparison comparison, ComparisonPage page)
    {
        var files = new OutputSet();
        files.Add(Report, page.Write);
        AddTables(files, comparison);
        return files;
    }

    public static void AddTables(OutputSet files, Comparison comparison)
    {
        files.Add(Movies, comparison.MovieTable);
        files.Add(Summary, comparison.SummaryTable);
        files.Add(Tests, comparison.TestTable);
    }

    public static ComparisonPage PageOf(Comparison comparison, string title, string subtitle, IEnumerable<string> warnings) =>
        new(title, subtitle, comparison.Groups, comparison.Overview, comparison.Verdicts, comparison.MovieTable)
        {
            Plots = [.. comparison.BoxPlots],
            Warnings = [.. warnings],
        };
}
