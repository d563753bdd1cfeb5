namespace AstroBeats.Evaluation;

/// <summary>Events from a table: ours, <c>frame,y,x</c> from 0, or ImageJ's, <c>X,Y,Slice</c> from 1.</summary>
internal static class TruthTable
{
    private static readonly string[] XNames = ["x", "x_px", "x_um", "xm"];
    private static readonly string[] YNames = ["y", "y_px", "y_um", "ym"];

    // ImageJ's Summarize appends rows whose X, Y and Slice look like an event's.
    private static readonly string[] SummaryLabels = ["mean", "sd", "min", "max", "total", "sum", "average"];

    public static GroundTruth Read(string path, TruthContext context)
    {
        var table = UserTable.Read(
            path,
            [XNames, YNames, ["frame", "slice"]],
            "Give it the header frame,y,x (from 0), or X,Y,Slice (from 1) as ImageJ does.");
        var (time, origin, format) = TimeAxis(table, context);
        int x = table.Column(XNames);
        int y = table.Column(YNames);
        int id = table.Column("id");
        int kind = table.Column("kind", "class", "type");
        int snr = table.Column(FlashTruth.Snr);
        int amplitude = table.Column(FlashTruth.Amplitude);
        int decay = table.Column(FlashTruth.Decay);
        int label = table.Column("label");
        var numbers = new UserNumbers(
            table,
            [
                (time, context.FirstFrame + (context.Movie?.Frames ?? 1e6)), (y, context.Field.Height), (x, context.Field.Width),
                (snr, 0), (amplitude, 0), (decay, 0),
            ]);
        bool inMicrons = context.InMicrons || table.Header[x].ToLowerInvariant() is var name
            && ((string[])["um", "\u00b5m", "\u03bcm", "micron"]).Any(unit => name.Contains(unit, StringComparison.Ordinal));
        double scale = !inMicrons ? 1 : context.PixelSize ?? throw new InputException(
            path, "Its positions are in µm, and the movie's pixel size is not known.", "Run the movie with --pixel-size.");

        var collector = new TruthCollector(path, context, "rows");
        foreach (var (index, row) in table.Rows.Index())
        {
            string where = $"line {row.Line}";
            if (SummaryLabels.Intersect([UserTable.Key(row[0]), UserTable.Key(row[label])]).Any())
            {
                collector.Skip("summarising the others", where);
                continue;
            }

            var target = new TrueEvent(
                row[id].Length > 0 ? row[id] : $"{index + 1}",
                numbers.Read(row, time) - origin,
                numbers.Read(row, y) / scale,
                numbers.Read(row, x) / scale)
            {
                Kind = UserTable.Key(row[kind]).Replace('_', '-') is { Length: > 0 } and not EventKinds.Unclassified and var known
                    ? known
                    : null,
                Snr = numbers.Read(row, snr),
                Amplitude = numbers.Read(row, amplitude),
                Decay = numbers.Read(row, decay),
            };
            if (double.IsNaN(target.Frame + target.Y + target.X))
            {
                collector.Skip("without a number for the position", where);
            }
            else
            {
                collector.Add(target, where);
            }
        }

        GroundTruth truth = collector.Finish(inMicrons ? $"{format} and positions in µm" : format);
        truth = truth.Warn(Doubts(table, numbers, [snr, amplitude, decay], truth.Events));
        return inMicrons || !FitsInMicrons(truth.Events, context) ? truth : truth.Warn(
            $"{path}: every position is in the top left corner, as if measured in µm on a calibrated image. " +
            "If so, add --truth-in-microns.");
    }

    private static IEnumerable<string> Doubts(
        UserTable table,
        UserNumbers numbers,
        int[] measurements,
        IReadOnlyList<TrueEvent> events)
    {
        foreach (int column in measurements)
        {
            if (table.Rows.Where(row => row[column].Length > 0 && double.IsNaN(numbers.Read(row, column)))
                .ToArray() is [var first, ..] all)
            {
                yield return $"{table.Path}: {all.Length} value(s) of {table.Header[column]} are not numbers "
                    + "and count as unknown, "
                    + $"such as '{first[column]}' on line {first.Line}.";
            }
        }

        string[] known = [EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus];
        if (events.Select(target => target.Kind).OfType<string>().Except(known).Take(5).ToArray() is [_, ..] others)
        {
            yield return $"{table.Path}: it has kinds other than {string.Join(", ", known)}: {string.Join(", ", others)}. " +
                "Each is its own group.";
        }
    }

    private static (int Column, int Origin, string Format) TimeAxis(UserTable table, TruthContext context)
    {
        int frame = table.Column("frame");
        int slice = table.Column("slice");
        int x = table.Column(XNames);
        bool isImageJ = frame < 0
            || (x < frame && (slice >= 0 || table.Header[0].Length == 0 || table.Column("area", "mean", "ch", "counter") >= 0));
        if (isImageJ)
        {
            // A hyperstack's table has both. Time is Frame, unless the file stores time as Z.
            bool framesAreOne = slice >= 0 && table.Rows.All(row => row[frame] is "1" or "" or "NaN");
            int column = framesAreOne ? slice : frame;
            return (column, 1, $"an ImageJ Results table, with {table.Header[column]} from 1");
        }

        // Our own tables count from the first frame that was analysed, and the console's export has no other count.
        int inFile = table.Column(EventTables.FileFrame);
        return (inFile >= 0 ? inFile : frame, inFile < 0 && table.Column("review") >= 0
            ? -context.FirstFrame
            : 0, "a table with frames from 0");
    }

    private static bool FitsInMicrons(IReadOnlyList<TrueEvent> events, TruthContext context) =>
        context is { PixelSize: < 0.7 and double size, Movie: { } movie } && events.Count > 0
        && events.All(target => target.Y <= movie.Height * size && target.X <= movie.Width * size);
}
