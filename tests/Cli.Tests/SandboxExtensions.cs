using System.Diagnostics;
using AstroBeats.Evaluation;
using AstroBeats.Formats;
using Outcome = AstroBeats.Support.Outcome;

namespace AstroBeats.Cli.Tests;

public static class SandboxExtensions
{
    /// <summary>Writes a small simulated movie with a few bright events, and gives its name.</summary>
    public static string SmallMovie(this Sandbox box, string name, int seed = 1, int frames = 80)
    {
        SimulationSettings settings = SmallSettings(seed, frames);
        Movie movie = new Simulation(settings).Movie;
        DiskFile.Write(box[name], stream =>
        {
            using var tiff = new TiffStackWriter(
                stream,
                frames,
                movie.Height,
                movie.Width,
                TiffStackWriter.Float32,
                settings.Calibration);
            movie.Scan(movie.Bounds, (_, pixels) => tiff.Write(pixels));
        });
        return name;
    }

    internal static SimulationSettings SmallSettings(int seed, int frames = 80) =>
        new() { Seed = seed, Frames = frames, Height = 80, Width = 80, Events = 6, MinSnr = 12, ActionPotentials = 0 };

    /// <summary>One column of a CSV file.</summary>
    public static string[] Column(this Sandbox box, string file, string column) =>
        [.. TableRow.ReadAll(box[file]).Rows.Select(row => row.Text(column))];

    public static Outcome Exits(this Outcome outcome, int code, string saying = "")
    {
        Assert.True(outcome.ExitCode == code && outcome.Error.Contains(saying), $"Wanted {code} and '{saying}', got {outcome}");
        return outcome;
    }
}

public static class Patience
{
    /// <summary>Waits for another process. The limit only ends a test that has failed.</summary>
    public static void Until(Func<bool> condition, Func<string> explain)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(clock.Elapsed.TotalMinutes < 3, clock.Elapsed.TotalMinutes < 3 ? "" : explain());
            Thread.Sleep(100);
        }
    }
}
