using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class ReportCommand : CliCommand
{
    private readonly Argument<string[]> results = new("RESULT")
    {
        Description = "A movie's result folder, or a folder of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> movie =
        SharedOptions.Make<string>("--movie", "MOVIE", "The movie, if it has moved since the run.");
    private readonly Option<bool> gif = SharedOptions.Flag("--gif", "Also write the movie with its events outlined, as a GIF.");

    private readonly Option<bool> figures =
        SharedOptions.Flag("--figures", "Also write each figure as an SVG file for a paper, with its numbers as CSV.");

    public ReportCommand()
        : base("report", "Write a result's HTML report again: into its folder, or with -o into another folder or an .html file.")
    {
        Add(results);
        AddOptions(movie, gif, figures, SharedOptions.Output, SharedOptions.Plugins);
    }

    public override int Run(Invocation call)
    {
        string[] folders = [.. call.Get(results).SelectMany(ResultsIn).Distinct()];
        string? output = call.Get(SharedOptions.Output) is null ? null : call.Output("");
        var options = new ReportOptions(call.Get(movie), output, call.Get(gif))
        {
            Figures = call.Get(figures),
            Plugins = () => call.Plugins,
        };
        if (folders.Length > 1 && options.Movie is not null)
        {
            throw new UsageException($"--movie is for one result, and there are {folders.Length}.");
        }

        if (options.Output is not null
            && folders.DistinctBy(folder => options.ReportPath(Path.GetFullPath(folder))).Count() < folders.Length)
        {
            throw new UsageException(
                $"Two of the {folders.Length} reports would be the same file in {options.Output}. " +
                "Leave -o out, or give fewer results.");
        }

        int exitCode = ExitCode.Done;
        foreach (string folder in folders)
        {
            var notes = new List<string>();
            try
            {
                ReportWriter.Write(folder, options, call.Readers, notes, call.Cancellation).ForEach(Console.Out.WriteLine);
            }
            catch (InputException exception) when (folders.Length > 1)
            {
                Messages.Error(exception.Message);
                exitCode = ExitCode.Failed;
            }
            finally
            {
                notes.ForEach(Messages.Warn);
            }
        }

        return exitCode;
    }

    private static IEnumerable<string> ResultsIn(string path) => !Directory.Exists(path) || ResultReader.IsResult(path)
        ? [ResultReader.FolderOf(path)]
        : Directory.EnumerateDirectories(path).Where(ResultReader.IsResult).Order(StringComparer.Ordinal).DefaultIfEmpty(path);
}
