using AstroBeats.Simulator;

namespace AstroBeats.Experiments.Tests;

/// <summary>Results with events where a test wants them, over a picture of a simulated neuron.</summary>
internal static class MadeFilms
{
    public const int Side = 160;
    public const int Frames = 600;
    public const double PixelSize = 0.16;

    private const int Margin = 60;

    public static Mounting Moved(double down, double right, double degrees) =>
        new(new Place((Side - 1) / 2.0, (Side - 1) / 2.0), new Shift(down, right), double.DegreesToRadians(degrees));

    /// <summary>A noisy mean image of the neuron of a seed.</summary>
    public static float[] Picture(int seed, Mounting mounting = null, double brightness = 300)
    {
        var field = new Region(0, 0, Side, Side);
        var random = new Random(mounting is null ? 1 : 2);
        Neuron neuron = new Neuron(field.Grow(Margin), PixelSize, new Random(seed)).Mounted(field, mounting ?? Moved(0, 0, 0));
        return Array.ConvertAll(neuron.Brightness, value => (float)(100 + (brightness * value) + random.Gaussian(3)));
    }

    /// <summary>Events at one place, evenly spread over some frames.</summary>
    public static IEnumerable<Transient> Train(
        double y, double x, int count, double amplitude = 1, int start = 0, int end = Frames) =>
        Enumerable.Range(0, count).Select(index =>
            new Transient(
                new Voxel(start + (int)((index + 0.5) * (end - start) / count), (int)Math.Round(y), (int)Math.Round(x)), default)
            {
                Kind = EventKinds.Synaptic,
            }.With(EventColumns.Amplitude, amplitude * (1 + (0.05 * (index % 3)))).With(EventColumns.Snr, 10 * amplitude));

    /// <summary>A minute at 10 Hz.</summary>
    public static Film Of(
        ListedMovie movie, IEnumerable<Transient> events, float[] picture = null, Func<MovieFacts, MovieFacts> change = null)
    {
        var input = new InputRecord(movie.Path, "", "memory", "float32", Frames, Side, Side, new MovieSelection());
        var record =
            new RunRecord("1", input, new(PixelSize, "given", 10, "given"), "", [], new Dictionary<string, double>(), []);
        var facts = new MovieFacts(record, new ActionPotentials([]));
        var result = new MovieResult(change?.Invoke(facts) ?? facts, new Events(events));
        return new Film(movie, result, picture is null ? null : new Still(picture));
    }

    /// <summary>The experiment of a design, with a film made for each of its movies.</summary>
    public static Experiment Run(Design design, Func<ListedMovie, int, Film> make, string primary = Variables.Rate)
    {
        Dictionary<ListedMovie, Film> films = design.Movies.Select(make).ToDictionary(film => film.Listed);
        return new Experiment(design, design.Rows.Select(row => new Stretch(row, films[row.Movie])), primary);
    }

    /// <summary>A table's rows, each by the names of its columns.</summary>
    public static Dictionary<string, object>[] Named(this Table table) =>
        [.. table.Rows.Select(row => table.Columns.Zip(row).ToDictionary())];

    public sealed class Still(float[] picture) : Movie(MadeFilms.Frames, Side, Side)
    {
        public override void Read(int frame, Region region, Span<float> pixels) =>
            Imaging.Tiles.Crop(picture, Field, region, pixels);
    }
}
