namespace AstroBeats.Results;

/// <summary>The events that stand after a review, as a table that also serves as ground truth.</summary>
internal static class ReviewedTable
{
    public const string FileName = "reviewed.csv";

    /// <summary>
    /// Writes <c>frame,y,x,kind,review</c> and the measurements, whole or not at all, and returns the number of rows.
    /// </summary>
    /// <remarks>It has no ids, because the table stays when a rerun numbers the events anew.</remarks>
    public static int Write(string path, Events events, Review review)
    {
        ReviewedEvent[] rows = [.. review.Match(events).Where(reviewed => reviewed.Stands)];
        IReadOnlyList<string> columns = events.Columns;
        object?[] Cells(ReviewedEvent row) =>
        [
            row.Peak.Frame, row.Peak.Y, row.Peak.X, row.Kind, row.Verdict.ToString().ToLowerInvariant(),
            .. columns.Select(column => (object?)row.Detected?[column]),
        ];

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        new Table(["frame", "y", "x", "kind", "review", .. columns], rows.Select(Cells)).Save(path);
        return rows.Length;
    }
}
