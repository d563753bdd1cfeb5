using AstroBeats.Engine;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int Usage = 2;
    public const int Cancelled = 130;
}

/// <summary>Turns an exception into a message and an exit code.</summary>
internal static class Failures
{
    public static int Report(Exception exception, bool verbose, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            Messages.Say("Cancelled.");
            return ExitCode.Cancelled;
        }

        exception = Unwrap(exception);
        Messages.Error(Describe(exception));
        if (verbose)
        {
            Messages.Say(exception.ToString());
        }

        return exception is UsageException or RecipeException ? ExitCode.Usage : ExitCode.Failed;
    }

    public static string Describe(Exception exception) => Unwrap(exception) switch
    {
        var known and (InputException or UsageException or RecipeException or StageException) => ScriptErrors.Describe(known),
        var other when ScriptErrors.Locate(other) is { } line => $"{line} ({other.GetType().Name})",
        var file and (IOException or UnauthorizedAccessException) =>
            $"{file.Message} Check the path, its permissions and the free space.",
        OutOfMemoryException => "There is not enough memory. Use fewer --threads, or ask for more memory.",
        var other =>
            $"Unexpected {other.GetType().Name}: {other.Message} Run again with --verbose for the details, and please report it.",
    };

    private static Exception Unwrap(Exception exception) =>
        exception is AggregateException { InnerException: { } inner } ? Unwrap(inner) : exception;
}
