using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Host.Tui;

namespace AstroBeats.Host.Cli;

internal sealed class TuiCommand : CliCommand
{
    private static readonly string[] ColorNames = ["none", "16", "256", "true"];

    private readonly Argument<string?> path = new("MOVIE")
    {
        Description = "A movie, a .csx recipe, an earlier result's folder, or the evaluation.csv in it.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> colors =
        SharedOptions.Make<string>(
            "--colors", "true|256|16|none", "The terminal's colours. [default: from NO_COLOR, COLORTERM and TERM]");

    public TuiCommand()
        : base("tui", "Look at a movie, tune the pipeline and review its events, in a terminal.")
    {
        Add(path);
        AddOptions([.. SharedOptions.ForPipeline, SharedOptions.Output, SharedOptions.Write, SharedOptions.Threads]);
        AddOptions([.. SharedOptions.ForMovie, colors]);
    }

    public override int Run(Invocation call)
    {
        if (!ConsoleHost.HasTerminal)
        {
            throw new UsageException(
                "The console needs a terminal, and has none. " +
                "In a script or a job, use `astrobeats run MOVIE`; over SSH, connect with `ssh -t`.");
        }

        ColorDepth depth = call.Get(colors) is not { } name ? TerminalColors.Detect(Environment.GetEnvironmentVariable)
            : Array.IndexOf(ColorNames, name) is >= 0 and int place ? (ColorDepth)place
            : throw new UsageException($"--colors cannot be '{name}': give true, 256, 16 or none.");
        var session = new Session(new ConsoleOptions(call.Plugins, call.Output(StudyOptions.DefaultOutput))
        {
            Recording = call.RecordingOptions,
            Outputs = OutputNames.Parse(call.Get(SharedOptions.Write) is [_, ..] names ? string.Join(',', names) : null),
            Threads = call.Threads,
        });
        Begin(session, call);
        try
        {
            return ConsoleHost.Run(session, depth);
        }
        finally
        {
            session.Close().ForEach(Messages.Say);
        }
    }

    // What the command line names is opened before the screen is taken, so that a mistake is reported as by any command.
    private void Begin(Session session, Invocation call)
    {
        string? given = call.Get(path);
        string? recipe = call.Get(SharedOptions.Recipe);
        bool hasSettings = call.Get(SharedOptions.Set) is [_, ..];
        if (given is not null && Opener.IsRecipe(given))
        {
            recipe = recipe is null ? given : throw new UsageException($"{given} and --recipe both name a recipe. Give one.");
            given = null;
            if (!hasSettings)
            {
                // One that does not compile is opened too, to be mended in the editor.
                session.Recipe.Open(recipe);
                return;
            }
        }

        if (hasSettings && recipe is null && given is not null && Document.ResultFolderOf(given) is not null)
        {
            throw new UsageException(
                "A result opens with the settings that made it. Change them on the Pipeline page, or give --recipe with --set.");
        }

        Pipeline? pipeline = recipe is not null ? call.LoadPipeline(recipe) : hasSettings ? call.LoadPipeline() : null;
        session.Begin(given is null ? null : Document.Open(given, session.Options, call.Cancellation), pipeline);
    }
}
