using AstroBeats.Evaluation;

namespace AstroBeats.Host.Cli;

internal sealed class SimulateCommand : CliCommand
{
    public SimulateCommand()
        : base("simulate", "Write a movie of a made-up neuron with known transients, and the truth about it.") =>
        AddOptions([SharedOptions.Output, .. SimulationOptions.All, SharedOptions.PixelSize, SharedOptions.FrameRate,
            SharedOptions.Threads]);

    /// <summary>Simulates a movie into a folder, with a progress bar.</summary>
    public static (Simulation Simulation, string Movie) Write(Invocation call, SimulationSettings settings, string folder, string name)
    {
        using var progress = new ProgressLine($"{name}.tif");
        var simulation = new Simulation(settings);
        return (simulation, SimulationFiles.Write(
            simulation, folder, name, call.Threads, done => progress.Report("simulating", done), call.Cancellation));
    }

    public override int Run(Invocation call)
    {
        SimulationSettings settings = SimulationOptions.Read(call);
        string folder = call.Output("simulated");
        var (simulation, movie) = Write(call, settings, folder, "simulated");
        Messages.Say(
            $"Wrote {movie}: {settings.Frames} frames of {settings.Width}×{settings.Height} pixels, " +
            $"with a camera offset of {Camera.Offset}.\n" +
            $"Its {simulation.Truth.Count} events are in {Path.Combine(folder, SimulationFiles.Truth)}.");
        return ExitCode.Done;
    }
}
