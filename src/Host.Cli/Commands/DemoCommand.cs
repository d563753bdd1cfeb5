using AstroBeats.Engine;
using AstroBeats.Evaluation;

namespace AstroBeats.Host.Cli;

internal sealed class DemoCommand : CliCommand
{
    private const string MovieName = "demo";

    public DemoCommand()
        : base("demo", "Simulate a neuron, find its transients, and compare them with the truth. Needs no data.") =>
        AddOptions([SharedOptions.Output, SimulationOptions.Seed, .. SharedOptions.ForPipeline, SharedOptions.Threads]);

    public override int Run(Invocation call)
    {
        Pipeline pipeline = call.LoadPipeline();
        Camera.DeclareOffset(pipeline);
        string output = call.Output("astrobeats-demo");
        var settings = new SimulationSettings
        {
            Seed = call.Get(SimulationOptions.Seed) ?? 1,
            Frames = 300,
            Height = 384,
            Width = 448,
            Events = 70,
            HotPixels = 4,
            CosmicRays = 4,
        };
        var (simulation, movie) = SimulateCommand.Write(call, settings, output, MovieName);

        using Recording recording = call.Open(movie);
        string folder = ResultFolder.For(output, movie);
        Run run;
        using (var progress = new ProgressLine(Path.GetFileName(movie)) { LogsEveryStep = false })
        {
            run = new Runner(recording, call.Threads).Run(pipeline, progress.Report, call.Cancellation);
            ResultWriter.Write(run, folder, Outputs.Default, call.Threads, cancellation: call.Cancellation).ToList()
                .ForEach(Messages.Warn);
        }

        var truth = GroundTruth.Of(simulation);
        var score = Score.Of(truth.Events, run.Result.Events);
        EvaluationFile.ToTable(score).Save(Path.Combine(folder, EvaluationFile.Name));
        Console.Out.Write($"""
            A simulated neuron: {settings.Frames} frames of {settings.Width}×{settings.Height} pixels, in {movie}.
            {new ScoreReport(score, truth, run.Result.ActionPotentials.Count).ToText(withGroups: false)}
            Picture  {Path.Combine(folder, ResultFiles.Overview)}
            Report   {Path.Combine(folder, ResultFiles.Report)}
            Events   {Path.Combine(folder, ResultFiles.Events)}

            Now try your own movie: astrobeats run MOVIE.tif

            """);
        return ExitCode.Done;
    }
}
