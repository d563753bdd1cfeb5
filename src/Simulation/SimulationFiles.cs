using System.Text.Json;
using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>A simulation as a folder: the movie, the truth about it, and the settings that made it.</summary>
internal static class SimulationFiles
{
    public const string Truth = "truth.csv";
    public const string Settings = "simulation.json";

    /// <summary>What follows a truth table's name, less its extension, in the names of the files that complete it.</summary>
    public const string LabelsSuffix = "_labels.tif";
    public const string SpikesSuffix = "_action_potentials.csv";

    private const string Episodes = "truth_traits.csv";
    private const string TruthStem = "truth";
    private const int FramesAtOnce = 16;

    /// <summary>Writes the files, replacing only those of an earlier simulation, and returns the movie's path.</summary>
    public static string Write(
        Simulation simulation, string folder, string name, int threads, Action<double>? progress, CancellationToken cancellation)
    {
        string In(string file) => Path.Combine(folder, file);
        string movie = In($"{name}.tif");
        string labels = In(TruthStem + LabelsSuffix);
        string spikes = In(TruthStem + SpikesSuffix);
        string[] truthFiles = [In(Truth), labels, spikes, In(Episodes)];
        string? earlier = EarlierMovie(In(Settings));
        string[] foreign = earlier is null ? [movie, In(Settings), .. truthFiles]
            : earlier == name ? []
            : [movie, In($"{earlier}.tif")];
        if (Array.Find(foreign, Path.Exists) is { } taken)
        {
            throw new InputException(
                taken, "It belongs to another movie, so it is left alone.", "Choose another folder with -o.");
        }

        // The settings claim the folder first, and the old truth goes before the new movie comes, so a stop leaves no mismatch.
        DiskFile.Write(In(Settings), stream => WriteSettings(stream, simulation, name));
        Array.ForEach(truthFiles, File.Delete);
        DiskFile.Write(movie, stream => WriteMovie(stream, simulation, threads, progress, cancellation));
        DiskFile.Write(labels, stream =>
            LabelStack.Write(stream, simulation.Truth, simulation.Movie.Bounds, simulation.Settings.Calibration, cancellation));
        SpikeTable(simulation).Save(spikes);
        if (simulation.Settings.Traits != Traits.None)
        {
            EpisodeTable(simulation).Save(In(Episodes));
        }

        EventTable(simulation.Truth).Save(In(Truth));
        return movie;
    }

    private static Table EventTable(Events events)
    {
        IReadOnlyList<string> columns = events.Columns;
        object?[] Row(Transient truth) =>
            [truth.Id, truth.Peak.Frame, truth.Peak.Y, truth.Peak.X, truth.Kind, .. columns.Select(column => truth[column])];
        return new Table(["id", "frame", "y", "x", "kind", .. columns], events.Select(Row));
    }

    private static Table SpikeTable(Simulation simulation)
    {
        string[] columns = ["id", "frame", "first_frame", "last_frame", "coverage"];
        int shown = simulation.Settings.Traits.HasFlag(Traits.SecondCell) ? columns.Length : columns.Length - 1;
        object?[] Row(ActionPotential spike, int index) =>
            [index + 1, spike.Frame, spike.FirstFrame, spike.LastFrame, spike.Coverage];
        return new Table(columns[..shown], simulation.ActionPotentials.Select(Row).Select(row => row[..shown]));
    }

    private static Table EpisodeTable(Simulation simulation)
    {
        static object?[] Row(Episode episode)
        {
            var (start, frames, (top, left, height, width)) = episode.Where;
            string trait = TraitNames.Of(episode.Trait).Single();
            return [trait, start, start + frames - 1, top, left, height, width, episode.HidesEvents ? 1 : 0];
        }

        string[] columns = ["trait", "first_frame", "last_frame", "top", "left", "height", "width", "hides_events"];
        return new Table(columns, simulation.Episodes.Select(Row));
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
        catch (Exception exception)
            when (exception is IOException or JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }

    public static void WriteMovie(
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

    private static void WriteSettings(Stream stream, Simulation simulation, string name)
    {
        SimulationSettings settings = simulation.Settings;
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
        json.WriteStartObject();
        json.WriteString("astrobeats", Installation.Version);
        json.WriteString("movie", name);
        NoiseModel detector = settings.Traits.HasFlag(Traits.SparsePhotons) ? NoiseModel.Pmt : settings.Noise;
        json.WriteString("noise", detector.ToString().ToLowerInvariant());
        json.WriteNumber("seed", settings.Seed);
        json.WriteNumber("frames", settings.Frames);
        json.WriteNumber("height", settings.Height);
        json.WriteNumber("width", settings.Width);
        json.WriteNumber("frame_rate_hz", settings.FrameRate);
        json.WriteNumber("pixel_size_um", settings.PixelSize);
        json.WriteNumber("events", settings.EventCount);
        json.WriteNumber("min_snr", settings.MinSnr);
        json.WriteNumber("max_snr", settings.MaxSnr);
        json.WriteNumber("photons", simulation.Photons);
        json.WriteNumber("camera_offset", Camera.Offset);
        json.WriteNumber("counts_per_photon", simulation.Camera.Gain);
        json.WriteNumber("bleaching", settings.Bleaching);
        json.WriteNumber("swells", settings.Swells);
        json.WriteNumber("action_potentials", settings.ActionPotentials);
        json.WriteNumber("drift_px", settings.Drift);
        json.WriteNumber("hot_pixels", settings.HotPixels);
        json.WriteNumber("cosmic_rays", settings.CosmicRays);
        json.WriteStartArray("traits");
        foreach (string trait in TraitNames.Of(settings.Traits))
        {
            json.WriteStringValue(trait);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
