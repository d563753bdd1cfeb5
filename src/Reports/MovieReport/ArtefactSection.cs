using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>The report's account of artefacts and action potentials: as a table, over time and over the field.</summary>
internal static class ArtefactSection
{
    private const int MostRows = 16;
    private const int LongestLabel = 36;
    private const double RowHeight = 24;
    private const double Margins = 50;
    private const double Width = 1000;

    // As a share of a row, each way from its middle.
    private const double HalfBar = 0.32;

    // A bar is at least this share of the movie long, so that one frame shows, and nearer bars are drawn as one.
    private const int Slots = 400;

    public static string Of(Subject subject, QualityAccount account)
    {
        ActionPotentials spikes = subject.Result.ActionPotentials;
        List<Row> rows = [.. account.Groups.Take(MostRows).Select(group => RowOf(group, subject))];
        if (spikes.Count > 0)
        {
            rows.Add(RowOf(spikes, subject));
        }

        string table = account.Groups.Count == 0
            ? Html.Figure("What was found", Html.Note("No stage of this recipe reported an artefact."))
            : Html.Figure("What was found, and what was done", Html.Table(TableOf(account)), TableNote(subject));
        if (rows.Count == 0)
        {
            return table;
        }

        IEnumerable<string> maps = rows.Where(row => row.Frames is not null).Select(row => Map(row, subject));
        return table + Html.Figure("Over time", Timeline(rows, subject) + Legend(rows)) + Html.Grid(maps);
    }

    private static Row RowOf(ArtefactGroup group, Subject subject)
    {
        Region field = subject.Bounds.Region;
        bool isEverywhere = group.Boxes.All(box => box.Region == field);
        return new Row(
            group.Kind,
            QualityAccount.Done(group.Treatment),
            KindColours.Of(group.Treatment),
            group.Frames,
            isEverywhere ? null : TintedField.FramesIn(group.Boxes, field));
    }

    private static Row RowOf(ActionPotentials spikes, Subject subject)
    {
        float[] frames = new float[subject.Bounds.Region.Area];
        foreach (var ofCell in spikes.GroupBy(spike => spike.Cell ?? subject.Result.Dendrites))
        {
            int count = ofCell.Sum(spike => spike.LastFrame + 1 - spike.FirstFrame);
            for (int pixel = 0; pixel < frames.Length; pixel++)
            {
                frames[pixel] += ofCell.Key?.Pixels[pixel] == false ? 0 : count;
            }
        }

        var when = new FrameRanges(spikes.Select(spike => (spike.FirstFrame, spike.LastFrame + 1)));
        return new Row("action potentials", "kept out of the events", KindColours.LitCell, when, frames);
    }

    private static Table TableOf(QualityAccount account) => new(
        ["Artefact", "What was done", "When", "Of the field", "Of the recording"],
        account.Groups.Select(group => new object?[]
        {
            group.Kind,
            QualityAccount.Done(group.Treatment),
            QualityAccount.When(group),
            QualityAccount.Percent(group.FieldShare),
            QualityAccount.Percent(group.Share),
        }));

    private static string TableNote(Subject subject) =>
        "No event is sought in what is left out, and rates do not count that time. Events are still sought in the rest. "
        + $"Events could be seen in {Html.Number(subject.Result.Figures.ObservedSeconds)} s of {Html.Number(subject.Seconds)} s. "
        + $"{ResultFiles.Artefacts} lists every box.";

    private static string Timeline(List<Row> rows, Subject subject)
    {
        static string Short(string name) => name.Length > LongestLabel ? name[..(LongestLabel - 1)] + "…" : name;
        Axis time = Axis.Linear("Time (s)", 0, subject.End, exact: true, ticks: 10);
        Axis names = Axis.Categories("", [.. rows.Select(row => Short(row.Name))]).Reversed();
        var plot = new Plot(time, names, Width, Margins + (RowHeight * rows.Count));
        foreach (var (index, row) in rows.Index())
        {
            Shade(plot, subject, row.When, (index - HalfBar, index + HalfBar), row.Colour, opacity: 1, row.Name);
        }

        return plot.ToSvg();
    }

    /// <summary>Draws runs of frames as bars between two heights. However many runs there are, the bars stay few.</summary>
    public static void Shade(
        Plot plot, Subject subject, FrameRanges frames, (double From, double To) heights, int colour, double opacity, string name)
    {
        int total = subject.Bounds.Frames;
        int least = (total + Slots - 1) / Slots;
        var bars = new FrameRanges(frames.Runs.Select(run => (run.Start, Math.Max(run.End, run.Start + least)))).Within(0, total);
        foreach (var (start, end) in bars.Runs)
        {
            string tooltip = $"{name}: {QualityAccount.FrameText(start, frames.Within(start, end).Runs[^1].End)}";
            double left = subject.Result.SecondsAtFrame(start);
            double right = subject.Result.SecondsAtFrame(end);
            plot.Rectangle(left, heights.From, right, heights.To, Html.Colour(colour), opacity, tooltip);
        }
    }

    private static string Legend(List<Row> rows) =>
        string.Concat(rows.DistinctBy(row => row.Done).Select(row => Html.Key(row.Done, Html.Colour(row.Colour))));

    private static string Map(Row row, Subject subject)
    {
        string uri = TintedField.ToDataUri(subject.Background, subject.Bounds.Region, row.Frames!, row.Colour);
        string picture = $"<img src=\"{uri}\" alt=\"{Html.Escape($"Where {row.Name} occurs")}\" "
            + "style=\"display:block;width:100%;max-height:380px;object-fit:contain\">";
        return Html.Figure($"Where: {row.Name}", picture, "A stronger colour means a longer time.");
    }

    /// <summary>
    /// One line of the timeline. <paramref name="Frames"/> is each pixel's time; null if all pixels have the same.
    /// </summary>
    private sealed record Row(string Name, string Done, int Colour, FrameRanges When, float[]? Frames);
}
