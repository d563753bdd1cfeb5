using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string[]> movies = new("MOVIE") { Description = "The movies.", Arity = ArgumentArity.OneOrMore };

    public RunCommand()
        : base("run", "Find and measure the transients of one movie or a whole study.")
    {
        Add(movies);
        AddOptions([.. SharedOptions.ForPipeline, SharedOptions.Output, SharedOptions.Write, SharedOptions.Threads, .. SharedOptions.ForMovie]);
    }

    public override int Run(Invocation call)
    {
        Pipeline pipeline = call.LoadPipeline();
        foreach (string path in call.Get(movies))
        {
            using Recording recording = call.Open(path);
            using var progress = new ProgressLine(Path.GetFileName(path));
            Run run = new Runner(recording, call.Threads).Run(pipeline, progress.Report, call.Cancellation);
            Messages.Say($"{path}: {run.Result.Events.Count} events");
        }

        return ExitCode.Done;
    }
}
