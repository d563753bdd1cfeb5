namespace AstroBeats.Reports;

/// <summary>The report's linked views: the neuron, the chosen event, the raster and the table. explorer.js fills them.</summary>
internal static class Explorer
{
    public static string Of(Subject subject)
    {
        Events events = subject.Result.Events;
        string style = $"<style>{Page.Asset("explorer.css")}</style>";
        if (events.Count == 0)
        {
            const string Advice =
                "Check the calibration, the warnings and what the stages rejected, below. " +
                "Events that last seconds need the slow recipe.";
            return $"{style}<div class=\"pair\">{Map(subject)}{Raster(subject)}</div>"
                + Html.Figure("No events were found", Html.Paragraph(Advice) + ReviewNote(subject.Result));
        }

        var crops = new EventCrops(subject);
        string data = EventData.ToJson(subject, crops);
        string stripNote = subject.Movie is null
            ? ""
            : Html.Note("The neuron at rest, then the change from rest, smoothed and scaled to the peak.");
        return $"""
            {style}<noscript>{Html.Warnings(["This viewer runs no scripts, so see events.csv for the events."])}</noscript>
            <div class="pair">{Map(subject)}{Raster(subject)}</div>
            <figure class="card" id="detail"><figcaption><span id="chosen" aria-live="polite"></span>
            <span><button id="earlier" aria-label="Previous event">←</button>
            <button id="later" aria-label="Next event">→</button></span>
            </figcaption><div class="pair"><div><div id="strip"></div>{stripNote}</div>
            <svg class="plot" id="trace" viewBox="0 0 580 150" role="img" aria-label="The event's trace"></svg></div>
            <dl id="facts"></dl></figure>
            <div class="card" id="list"><div class="scroll">
            <table id="table"><thead><tr></tr></thead><tbody></tbody></table></div>
            <div class="pager">
            <span class="note">Click a heading to sort, and a row to see its event; ← and → step. Positions count from 0.</span>
            <span><span class="note" id="range"></span>
            <button id="back">Previous</button> <button id="forward">Next</button></span></div>
            {ReviewNote(subject.Result)}</div>
            <svg id="store" aria-hidden="true"><defs><image id="sheet" href="{crops.ToDataUri()}"/></defs></svg>
            <script type="application/json" id="data">{data}</script>
            <script>{Page.Asset("details.js")}</script>
            <script>{Page.Asset("explorer.js")}</script>
            """;
    }

    private static string Map(Subject subject)
    {
        GreyImage image = subject.Background;
        Region field = subject.Bounds.Region;
        var (pixels, label) = subject.ScaleBar();
        string Key(string kind)
        {
            string name = Html.Escape(kind);
            string colour = Html.Colour(KindColours.Of(kind));
            int count = subject.Result.Events.Count(transient => transient.Kind == kind);
            return $"<button class=\"key\" aria-pressed=\"true\" title=\"Show or hide\" "
                + $"data-kind=\"{name}\" data-colour=\"{colour}\">"
                + $"<i style=\"background:{colour}\"></i>{name} {Html.Number(count)}</button>";
        }

        return FormattableString.Invariant($"""
            <figure class="card" id="field"><div class="picture" style="width:min(100%,{530.0 * field.Width / field.Height:0}px)">
            <svg id="map" viewBox="0 0 {field.Width} {field.Height}" role="img" aria-label="The neuron with its events outlined">
            <image id="neuron" width="{image.Width * image.Binning}" height="{image.Height * image.Binning}"
            {(field.Width < 128 ? "class=\"blocks\"" : "")}
            href="{Png.DataUri(image.Pixels, image.Height, image.Width)}"/></svg>
            <span class="bar" style="width:{100 * pixels / field.Width:0.##}%">{Html.Escape(label)}</span></div>
            <div id="kinds">{string.Concat(KindColours.KindsIn(subject.Result.Events).Select(Key))}</div></figure>
            """);
    }

    private static string Raster(Subject subject)
    {
        MovieResult result = subject.Result;
        Region field = subject.Bounds.Region;
        Axis rows = Axis.Linear("Row of the field (px)", 0, field.Height, exact: true, leastStep: 1, ticks: 6);
        Axis time = Axis.Linear("Time (s)", 0, subject.End, exact: true, ticks: 8);
        var plot = new Plot(
            time, rows with { Start = rows.End, End = rows.Start }, 580, Math.Clamp(600 * field.Height / field.Width, 260, 500));
        foreach (ActionPotential spike in result.ActionPotentials)
        {
            double start = result.SecondsAtFrame(spike.FirstFrame);
            double end = Math.Max(result.SecondsAtFrame(spike.LastFrame + 1), start + (subject.End / 600));
            plot.Rectangle(start, rows.Start, end, rows.End, Html.Colour(KindColours.ActionPotential), 0.35,
                $"Action potential at frame {spike.Frame}");
        }

        FrameRanges leftOut = result.FramesLeftOut;
        ArtefactSection.Shade(plot, subject, leftOut, (rows.Start, rows.End), KindColours.Of(Treatment.LeftOut), 0.3, "Left out");
        string note = (result.ActionPotentials.Count > 0 ? "Grey bands are action potentials. " : "")
            + (leftOut.Count > 0 ? "Red bands were left out." : "");
        return Html.Figure("Events over time", plot.ToSvg("raster"), note.TrimEnd());
    }

    private static string ReviewNote(MovieResult result) => !result.IsReviewed ? "" : Html.Note(
        $"Review: {result.Review.Tally()}. Every figure here is of the reviewed events. " +
        $"The detector found {result.Detected.Count}, which are in {ResultFiles.DetectedPrefix}{ResultFiles.Events}.");
}
