using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class CompletionCommand : CliCommand
{
    private readonly Argument<string> shell = new("SHELL") { Description = "The shell to write for." };

    // The scripts pass the words typed so far on standard input, one a line, where the parser cannot mistake them for options.
    private readonly Option<bool> suggest = new("--suggest") { Hidden = true };

    public CompletionCommand()
        : base("completion", "Print a script that completes commands, options, recipes and parameters in bash, zsh or fish.")
    {
        shell.CompletionSources.Add([.. ShellScripts.ByShell.Keys]);
        Add(shell);
        Add(suggest);
    }

    public override int Run(Invocation call)
    {
        string name = call.Get(shell);
        if (!ShellScripts.ByShell.TryGetValue(name, out string? script))
        {
            throw new UsageException($"There is no completion for '{name}'. {Spelling.Suggest(name, ShellScripts.ByShell.Keys)}");
        }

        if (!call.Get(suggest))
        {
            Console.WriteLine(script);
            return ExitCode.Done;
        }

        var words = new List<string>();
        while (Console.ReadLine() is { } word)
        {
            words.Add(word);
        }

        foreach (string suggestion in new Suggestions(CommandTree.Whole(), words).All())
        {
            Console.WriteLine(suggestion);
        }

        return ExitCode.Done;
    }
}
