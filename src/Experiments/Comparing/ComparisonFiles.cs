using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>Saves a comparison as three tables and a report.</summary>
internal static class ComparisonFiles
{
    public const string Report = "comparison.html";
    public const string Movies = "comparison_movies.csv", Summary = "comparison_summary.csv", Tests = "comparison_tests.csv";

    public static void Write(Comparison comparison, ComparisonPage page, string folder)
    {
        comparison.MovieTable.Save(Path.Combine(folder, Movies));
        comparison.SummaryTable.Save(Path.Combine(folder, Summary));
        comparison.TestTable.Save(Path.Combine(folder, Tests));
        DiskFile.Write(Path.Combine(folder, Report), page.Write);
    }

    public static ComparisonPage PageOf(Comparison comparison, string title, string subtitle, IEnumerable<string> warnings) =>
        new(title, subtitle, comparison.Groups, comparison.Overview, comparison.Verdicts, comparison.MovieTable)
        {
            Plots = [.. comparison.BoxPlots],
            Warnings = [.. warnings],
        };
}
