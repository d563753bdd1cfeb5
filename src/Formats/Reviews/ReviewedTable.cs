using System.Globalization;
using CsvHelper;

namespace AstroBeats.Formats;

/// <summary>The events that stand after a review, as a table that also serves as ground truth.</summary>
internal static class ReviewedTable
{
    public const string FileName = "reviewed.csv";

    /// <summary>Writes <c>frame,y,x,kind,review</c> and the measurements, whole or not at all, and returns the number of rows.</summary>
    /// <remarks>It has no ids, because the table stays when a rerun numbers the events anew.</remarks>
    public static int Write(string path, Events events, Review review)
    {
        ReviewedEvent[] rows = [.. review.Match(events).Where(reviewed => reviewed.Stands)];
        IReadOnlyList<string> columns = events.Columns;
        string temporary = $"{path}.{Environment.ProcessId}.tmp";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var csv = CsvWriter.ToFile(temporary, new CsvWriterOptions { NewLine = "\n" }))
        {
            void Row(string[] cells) => csv.WriteRecord(cells);
            static string Number(double value) => double.IsFinite(value) ? value.ToString("G7", CultureInfo.InvariantCulture) : "";
            Row(["frame", "y", "x", "kind", "review", .. columns]);
            foreach (ReviewedEvent row in rows)
            {
                Row([
                    Number(row.Peak.Frame), Number(row.Peak.Y), Number(row.Peak.X), row.Kind, row.Verdict.ToString().ToLowerInvariant(),
                    .. columns.Select(column => Number(row.Detected?[column] ?? double.NaN))]);
            }
        }

        File.Move(temporary, path, overwrite: true);
        return rows.Length;
    }
}
