using System.CommandLine;
using System.CommandLine.Help;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is ["run", ..] && Processors.Allowed > 1)
        {
            // This takes about as long as reading the command line.
            PluginCatalog.Preload();
        }

        using var console = WindowsConsole.Prepare();
        using var interrupt = new Interrupt();
        bool verbose = false;
        try
        {
            ParseResult parsed = CommandTree.Parse(
                CommandTree.For(arguments),
                arguments is [] or ["help"] ? ["--help"] : arguments);
            if (parsed.Action is HelpAction)
            {
                return parsed.Invoke();
            }

            if (parsed.GetResult(CommandTree.Version) is { Implicit: false })
            {
                Console.WriteLine(Installation.Version);
                return ExitCode.Done;
            }

            CliCommand command = UsageCheck.CommandOf(parsed);
            verbose = parsed.GetValue(SharedOptions.Verbose);
            return command.Run(new Invocation(parsed, interrupt.Token));
        }
        catch (Exception exception)
        {
            return Failures.Report(exception, verbose, interrupt.Token);
        }
    }
}
