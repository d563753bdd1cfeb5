using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

/// <summary>
/// What every <c>compare</c> does: goes through the movies, carries on past one that fails, and writes the folder.
/// </summary>
internal sealed class ComparisonRun(Invocation call)
{
    private readonly Outputs? outputs = call.Get(SharedOptions.Write) is { Length: > 0 } ? call.Outputs : null;

    public string Folder { get; } = call.Output("comparison");

    /// <summary>All that the user has been told, for the report.</summary>
    public HashSet<string> Warnings { get; } = [];

    public int Failed { get; private set; }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(Warnings.Add))
        {
            Messages.Warn(warning);
        }
    }

    /// <summary>Writes a run's result folder if <c>--write</c> asks for it, and says whether it did.</summary>
    public bool Save(Run run, string folder)
    {
        if (outputs is { } chosen)
        {
            ResultWriter.Write(run, folder, chosen, call.Threads, cancellation: call.Cancellation).ToList()
                .ForEach(Messages.Warn);
        }

        return outputs is not null;
    }

    public void ForEach<T>(IReadOnlyList<T> movies, Func<T, string> name, Action<T, int> add)
    {
        OutputFolder.Create(Folder);
        foreach (var (index, movie) in movies.Index())
        {
            try
            {
                add(movie, index);
            }
            catch (Exception exception) when (exception is InputException or StageException && Failed < movies.Count - 1)
            {
                Failed++;
                string message = $"{name(movie)} is left out. {Failures.Describe(exception)}";
                Warnings.Add(message);
                Messages.Error(message);
            }
        }
    }

    /// <summary>Writes the files, and gives the exit code.</summary>
    public int Finish(OutputSet files)
    {
        files.Write(Folder, call.Threads, call.Cancellation).ForEach(Messages.Warn);
        Messages.Say($"The report is {Path.Combine(Folder, ComparisonFiles.Report)}, with its tables beside it.");
        return Failed > 0 ? ExitCode.Failed : ExitCode.Done;
    }
}
