using System.Text.Json;
using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>A simulation as a folder: the movie, the truth about it, and the settings that made it.</summary>
internal static class SimulationFiles
{
    public const string Truth = "truth.csv", Settings = "simulation.json";

    /// <summary>What follows a truth table's name, less its extension, in the names of the files that complete it.</summary>
    public const string LabelsSuffix = "_labels.tif", SpikesSuffix = "_action_potentials.csv";

    private const string TruthStem = "truth";
    private const int FramesAtOnce = 16;

    /// <summary>Writes the files, replacing only those of an earlier simulation, and returns the movie's path.</summary>
    public static string Write(
        Simulation simulation, string folder, string name, int threads, Action<double>? progress, CancellationToken cancellation)
    {
        string In(string file) => Path.Combine(folder, file);
        string movie = In($"{name}.tif");
        string[] truthFiles = [In(Truth), In(TruthStem + LabelsSuffix), In(TruthStem + SpikesSuffix)];
        string? earlier = EarlierMovie(In(Settings));
        string[] foreign = earlier is null ? [movie, In(Settings), .. truthFiles] : earlier == name ? [] : [movie, In($"{earlier}.tif")];
        if (Array.Find(foreign, Path.Exists) is { } taken)
        {
            throw new InputException(taken, "It belongs to another movie, so it is left alone.", "Choose another folder with -o.");
        }

        // The settings claim the folder first, and the old truth goes before the new movie comes, so a stop leaves no mismatch.
        DiskFile.Write(In(Settings), stream => WriteSettings(stream, simulation.Settings, name));
        Array.ForEach(truthFiles, File.Delete);
        DiskFile.Write(movie, stream => WriteMovie(stream, simulation, threads, progress, cancellation));
        DiskFile.Write(truthFiles[1], stream =>
            LabelStack.Write(stream, simulation.Truth, simulation.Movie.Bounds, simulation.Settings.Calibration, cancellation));
        new Table(["id", "frame", "first_frame", "last_frame"], simulation.ActionPotentials.Select((spike, index) =>
            new object?[] { index + 1, spike.Frame, spike.FirstFrame, spike.LastFrame })).Save(truthFiles[2]);
        IReadOnlyList<string> columns = simulation.Truth.Columns;
        new Table(["id", "frame", "y", "x", "kind", .. columns], simulation.Truth.Select(truth => (object?[])
            [truth.Id, truth.Peak.Frame, truth.Peak.Y, truth.Peak.X, truth.Kind, .. columns.Select(column => truth[column])]))
                .Save(truthFiles[0]);
        return movie;
    }

    private static string? EarlierMovie(string path)
    {
        try
        {
            using var settings = JsonDocument.Parse(File.ReadAllBytes(path));
            return settings.RootElement.TryGetProperty("astrobeats", out _)
                ? settings.RootElement.GetProperty("movie").GetString()
                : null;
        }
        catch (Exception exception) when (exception is IOException or JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }

    private static void WriteMovie(
        Stream stream, Simulation simulation, int threads, Action<double>? progress, CancellationToken cancellation)
    {
        Movie movie = simulation.Movie;
        using var tiff = new TiffStackWriter(
            stream, movie.Frames, movie.Height, movie.Width, TiffStackWriter.UInt16, simulation.Settings.Calibration);
        ushort[][] pages = [.. Enumerable.Range(0, FramesAtOnce).Select(_ => new ushort[movie.Field.Area])];
        for (int start = 0; start < movie.Frames; start += FramesAtOnce)
        {
            int count = Math.Min(FramesAtOnce, movie.Frames - start);
            ParallelLoop.For(count, threads, i => Draw(movie, start + i, pages[i]), null, cancellation);
            Array.ForEach(pages[..count], page => tiff.Write(page));
            progress?.Invoke((double)(start + count) / movie.Frames);
        }
    }

    private static void Draw(Movie movie, int frame, ushort[] page) => movie.Scan(new Box(frame, 1, movie.Field), (_, pixels) =>
    {
        for (int i = 0; i < pixels.Length; i++)
        {
            page[i] = (ushort)pixels[i];
        }
    });

    private static void WriteSettings(Stream stream, SimulationSettings settings, string name)
    {
        var camera = Camera.Of(settings.Noise);
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
        json.WriteStartObject();
        json.WriteString("astrobeats", Installation.Version);
        json.WriteString("movie", name);
        json.WriteString("noise", settings.Noise.ToString().ToLowerInvariant());
        foreach (var (key, value) in ((string, double)[])
        [
            ("seed", settings.Seed), ("frames", settings.Frames), ("height", settings.Height), ("width", settings.Width),
            ("frame_rate_hz", settings.FrameRate), ("pixel_size_um", settings.PixelSize), ("events", settings.EventCount),
            ("min_snr", settings.MinSnr), ("max_snr", settings.MaxSnr), ("photons", settings.Photons ?? camera.UsualPhotons),
            ("camera_offset", Camera.Offset), ("counts_per_photon", camera.Gain), ("bleaching", settings.Bleaching), ("swells",
                settings.Swells),
            ("action_potentials", settings.ActionPotentials), ("drift_px", settings.Drift),
            ("hot_pixels", settings.HotPixels), ("cosmic_rays", settings.CosmicRays),
        ])
        {
            json.WriteNumber(key, value);
        }

        json.WriteEndObject();
    }
}
