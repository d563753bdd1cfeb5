using System.CommandLine;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

internal sealed class ScriptCommand : CliCommand
{
    private readonly Argument<string> file = new("FILE.csx")
    {
        Description = "The script. Shipped ones are found as examples/NAME.csx.",
    };
    private readonly Argument<string[]> arguments =
        new("ARGS") { Description = "The script's Args. Put -- before any that are options." };

    public ScriptCommand()
        : base("script", "Run a C# script that opens movies, runs pipelines and reads results.")
    {
        Add(file);
        Add(arguments);
        AddOptions(SharedOptions.Plugins, SharedOptions.Threads);
    }

    public override bool TakesAnyArguments => true;

    public override int Run(Invocation call)
    {
        string path = call.Get(file);
        var source = ScriptSource.Read(File.Exists(path) ? path : RecipePaths.Resolve(path, null) ?? path);
        Recipes recipes = call.Recipes;
        using var host = new ScriptHost(recipes)
        {
            Args = [.. call.Get(arguments)],
            Threads = call.Threads,
            Warn = Messages.Warn,
            Watch = (title, work) =>
            {
                using var progress = new ProgressLine(title) { LogsEveryStep = call.Verbose };
                return work(progress.Report);
            },
        };
        var globals = new ScriptGlobals(host);
        object? returned = host.Attend(() => recipes.Run(source, globals), Messages.Warn);
        call.Cancellation.ThrowIfCancellationRequested();
        if (globals.Pipeline.Count > 0 && host.Opened == 0)
        {
            Messages.Say($"It opened no movie. To use it as a recipe: astrobeats run MOVIE -r {SlurmJobs.Quote(path)}");
        }

        // As in dotnet-script, a whole number that the script returns is its exit code.
        return returned is int code ? code : ExitCode.Done;
    }
}
