using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary><c>report.html</c>: one movie's events, their distributions, the quality checks and the methods.</summary>
internal static class MovieReport
{
    /// <param name="stream">Where to write.</param>
    /// <param name="subject">The result, and its movie if that is at hand.</param>
    /// <param name="folder">The result folder, whose review is shown if it has one.</param>
    /// <param name="sensitivity">The rows of <c>sensitivity.csv</c>, if it was measured.</param>
    public static void Write(Stream stream, Subject subject, string folder, Table? sensitivity)
    {
        MovieResult result = subject.Result;
        var page = new Page(subject.Name, $"{subject.TimeScale} · {subject.SpaceScale} · {subject.Recipe} recipe");
        List<string> warnings = [.. result.Warnings];
        if (subject.Movie is null)
        {
            warnings.Add("The movie was not at hand when this report was made, so it has no pictures of the neuron or the events.");
        }

        IReadOnlyList<ReviewedEvent>? reviewed = Review.ExistsIn(folder) ? ReadReview(folder, result, warnings) : null;

        // What does not need the movie comes first, while the overview's thread is sampling it.
        string distributions = Distributions.Of(subject), methods = Methods.Of(subject), explorer = Explorer.Of(subject, reviewed);
        page.Add(Html.Tiles(Tiles(subject))).Add(Html.Warnings(warnings)).Section("Events", explorer);
        if (result.Events.Count > 0)
        {
            page.Section("Distributions", distributions);
        }

        page.Section("Quality", QualityChecks.Of(subject, sensitivity)).Section("Methods", methods).Write(stream);
    }

    private static IReadOnlyList<ReviewedEvent>? ReadReview(string folder, MovieResult result, List<string> warnings)
    {
        try
        {
            var review = Review.Open(folder, result.Record.Input);
            warnings.AddRange(review.Warnings);
            return review.Match(result.Events);
        }
        catch (InputException exception)
        {
            warnings.Add(exception.Message);
            return null;
        }
    }

    private static List<string> Tiles(Subject subject)
    {
        MovieResult result = subject.Result;
        var tiles = new List<string>();
        void Add(double value, string label, string unit = "") =>
            tiles.AddRange(double.IsFinite(value) ? [Html.Tile(Html.Number(value) + unit, label)] : []);
        double Figure(string name) => result.Summary.GetValueOrDefault(name, double.NaN);

        Add(result.Events.Count, result.Events.Count == 1 ? "event" : "events");
        Add(result.Events.Count * 60 / subject.Seconds, "per minute");
        Add(Figure("frequency_per_min_per_um"), "per minute per µm");
        Add(Figure("sites"), Figure("sites") == 1 ? "site" : "sites");
        Add(result.ActionPotentials.Count, result.ActionPotentials.Count == 1 ? "action potential" : "action potentials");
        Add(Math.Round(100 * Figure("false_discovery_rate"), 1), "estimated false", "%");
        return tiles;
    }
}
