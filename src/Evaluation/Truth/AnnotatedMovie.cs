using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>A movie of a study and its truth. Neither is read until it is needed, so only one movie is open at a time.</summary>
internal sealed record AnnotatedMovie(string Name, Func<Recording> Open, Func<Recording, GroundTruth> ReadTruth)
{
    private const long MostVoxelsInMemory = 1 << 28;

    private static readonly string[] TruthSuffixes = [".truth.csv", "_truth.csv", ".csv", ".zip", ".roi"];

    /// <summary>
    /// Simulations with consecutive seeds, drawn into memory so that drawing them is no part of a recipe's time.
    /// </summary>
    public static IEnumerable<AnnotatedMovie> Simulated(SimulationSettings first, int count) =>
        Enumerable.Range(0, count)
            .Select(index =>
            {
                SimulationSettings settings = first with { Seed = first.Seed + index };
                var simulation = new Lazy<Simulation>(() => new Simulation(settings));
                return new AnnotatedMovie(
                    $"seed-{settings.Seed}",
                    () => simulation.Value.ToRecording(simulation.Value.Movie.Bounds.Volume <= MostVoxelsInMemory),
                    _ => GroundTruth.Of(simulation.Value));
            });

    /// <summary>The truth beside a movie: a file named after it, or else the folder's <c>truth.csv</c>.</summary>
    public static string FindTruth(string movie)
    {
        string folder = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(movie)) ?? "";
        string name = ResultFolder.NameOf(movie);
        string[] names = [.. TruthSuffixes.Select(suffix => name + suffix), SimulationFiles.Truth];
        return names.Select(file => Path.Combine(folder, file)).FirstOrDefault(File.Exists)
            ?? throw new InputException(
                movie,
                $"There is no truth beside it; looked for {string.Join(", ", names)}.",
                "Give --truth for each movie, or a --table.");
    }
}
