using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary><c>report.html</c>: one movie's events, their distributions, the quality checks and the methods.</summary>
internal static class MovieReport
{
    /// <param name="stream">Where to write.</param>
    /// <param name="subject">The result, and its movie if that is at hand.</param>
    /// <param name="sensitivity">The rows of <c>sensitivity.csv</c>, if it was measured.</param>
    public static void Write(Stream stream, Subject subject, Table? sensitivity)
    {
        MovieResult result = subject.Result;
        var page = new Page(subject.Name,
            $"{subject.TimeScale} · {subject.SpaceScale} · {subject.Recipe} recipe{(result.IsReviewed ? " · reviewed" : "")}");
        List<string> warnings = [.. result.Warnings];
        if (subject.Movie is null)
        {
            warnings.Add(
                "The movie was not at hand when this report was made, so it has no pictures of the neuron or the events.");
        }

        // What does not need the movie comes first, while the overview's thread is sampling it.
        string distributions = Distributions.Of(subject);
        string methods = Methods.Of(subject);
        string explorer = Explorer.Of(subject);
        page.Add(Html.Tiles(Tiles(subject))).Add(Html.Warnings(warnings)).Section("Events", explorer);
        if (result.Events.Count > 0)
        {
            page.Section("Distributions", distributions);
        }

        if (result.Regions.Names.Count > 1)
        {
            page.Section("Regions", Html.Figure("Each of your regions", Html.Table(Regions(result))));
        }

        page.Section("Artefacts", ArtefactSection.Of(subject, new QualityAccount(result)));
        page.Section("Quality", QualityChecks.Of(subject, sensitivity));
        page.Section("Figures", MovieFigures.Downloads(subject, sensitivity)).Section("Methods", methods).Write(stream);
    }

    private static Table Regions(MovieResult result)
    {
        object?[] Row(string name)
        {
            Figures figures = result.PartNamed(0, result.Facts.Bounds.Frames, name).Figures;
            double[] measured = [figures.ObservedSeconds, figures.PerMinute, figures.Length, figures.PerMinutePerMicron];
            return [name, figures.Events, figures.Sites,
                .. measured.Select(value => double.IsFinite(value) ? Html.Number(value) : "")];
        }

        string[] headings = ["Region", "Events", "Sites", "Observed (s)", "Per minute", "Dendrite (µm)", "Per minute per µm"];
        return new Table(headings, result.Regions.Names.Select(Row));
    }

    private static List<string> Tiles(Subject subject)
    {
        MovieResult result = subject.Result;
        Figures figures = result.Figures;
        var tiles = new List<string>();
        void Add(double value, string label, string unit = "")
        {
            if (double.IsFinite(value))
            {
                tiles.Add(Html.Tile(Html.Number(value) + unit, label));
            }
        }

        Add(figures.Events, subject.EventsLabel);
        Add(figures.PerMinute, "per minute");
        Add(figures.ObservedSeconds, $"observed, of {Html.Number(subject.Seconds)} s", " s");
        Add(figures.PerMinutePerMicron, "per minute per µm");
        Add(figures.Sites ?? double.NaN, figures.Sites == 1 ? "site" : "sites");
        Add(result.ActionPotentials.Count, result.ActionPotentials.Count == 1 ? "action potential" : "action potentials");
        Add(Math.Round(100 * result.FalseDiscoveryRate, 1),
            result.IsReviewed ? "estimated false, before review" : "estimated false", "%");
        return tiles;
    }
}
