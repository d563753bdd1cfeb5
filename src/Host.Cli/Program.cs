using System.CommandLine;
using System.CommandLine.Help;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        using var interrupt = new Interrupt();
        bool verbose = false;
        try
        {
            // A movie's name may start with @, which would otherwise name a file of arguments.
            var settings = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
            ParseResult parsed = CommandTree.For(arguments).Parse(arguments.Length == 0 ? ["--help"] : arguments, settings);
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
