using System.Text.Json;
using AstroBeats.Engine;
using AstroBeats.Formats;

namespace AstroBeats.Simulator;

/// <summary>A simulated experiment as a folder: its movies, its design table and the truth about it.</summary>
internal static class ExperimentFiles
{
    public const string Design = "design.csv";
    public const string Events = "truth_events.csv";
    public const string Synapses = "truth_synapses.csv";

    private const string Settings = "experiment.json";

    /// <summary>Writes the files, replacing only those of an earlier simulated experiment, and returns the movies.</summary>
    public static PlannedMovie[] Write(
        SimulatedExperiment experiment, string folder, int threads, Action<double>? progress, CancellationToken cancellation)
    {
        string In(string file) => Path.Combine(folder, file);
        PlannedMovie[] movies = [.. experiment.Plan()];
        string[] files = [Design, Events, Synapses, Settings, .. movies.Select(FileOf)];
        string[] earlier = EarlierFiles(In(Settings));
        if (files.Except(earlier).Select(In).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(
                taken, "It is not of a simulated experiment, so it is left alone.", "Choose another folder with -o.");
        }

        // The design comes last, so that a stop leaves no table that names movies of two experiments.
        Array.ForEach([.. earlier.Select(In)], File.Delete);
        DiskFile.Write(In(Settings), stream => WriteSettings(stream, experiment, files));
        var events = new List<object?[]>();
        foreach (var (index, movie) in movies.Index())
        {
            var simulation = new Simulation(movie.Settings);
            void Report(double done) => progress?.Invoke((index + done) / movies.Length);
            DiskFile.Write(
                In(FileOf(movie)), stream => SimulationFiles.WriteMovie(stream, simulation, threads, Report, cancellation));
            events.AddRange(simulation.Truth.Select(truth => truth.Peak).Select(peak => new object?[]
            {
                movie.Name, peak.Frame, peak.Y, peak.X, movie.Settings.Specimen!.SynapseAt(new Place(peak.Y, peak.X)),
            }));
        }

        new Table(["movie", "frame", "y", "x", "synapse"], events).Save(In(Events));
        new Table(["movie", "synapse", "y", "x", "expected_events"], movies.SelectMany(SynapseRows)).Save(In(Synapses));
        static object?[] Row(PlannedMovie movie) => [FileOf(movie), movie.Group, movie.Subject, movie.Phase, movie.Batch];
        new Table(["movie", "group", "subject", "phase", "batch"], movies.Select(Row)).Save(In(Design));
        return movies;
    }

    private static string FileOf(PlannedMovie movie) => $"{movie.Name}.tif";

    private static IEnumerable<object?[]> SynapseRows(PlannedMovie movie)
    {
        Specimen specimen = movie.Settings.Specimen!;
        return specimen.Synapses.Select(specimen.Mounting.Apply)
            .Select((place, index) => new object?[] { movie.Name, index + 1, place.Y, place.X, specimen.Activity[index] });
    }

    private static string[] EarlierFiles(string path)
    {
        try
        {
            using var settings = JsonDocument.Parse(File.ReadAllBytes(path));
            return settings.RootElement.TryGetProperty("astrobeats", out _)
                ? [.. settings.RootElement.GetProperty("files").EnumerateArray().Select(name => Path.GetFileName($"{name}"))]
                : [];
        }
        catch (Exception exception)
            when (exception is IOException or JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return [];
        }
    }

    private static void WriteSettings(Stream stream, SimulatedExperiment experiment, string[] files)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
        json.WriteStartObject();
        json.WriteString("astrobeats", Installation.Version);
        json.WriteNumber("seed", experiment.Settings.Seed);
        json.WriteNumber("subjects", experiment.Subjects);
        json.WriteNumber("effect", experiment.Effect);
        json.WriteNumber("events", experiment.Events);
        json.WriteStartArray("files");
        Array.ForEach(files, json.WriteStringValue);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
