using System.Runtime.CompilerServices;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>A movie that a script has opened. Use each from one thread at a time.</summary>
public sealed class OpenedMovie : IDisposable
{
    private readonly Recording recording;
    private readonly ScriptHost host;
    private readonly Runner runner;
    private readonly ConditionalWeakTable<Result, Run> runs = [];
    private readonly HashSet<string> told = [];
    private bool isClosed;

    internal OpenedMovie(Recording recording, ScriptHost host)
    {
        this.recording = recording;
        this.host = host;
        runner = new Runner(recording, host.Threads);
        Name = ResultFolder.NameOf(recording.Input.Path);
        Tell(recording.Warnings);
    }

    /// <summary>The file's name without its extension.</summary>
    public string Name { get; }

    /// <summary>The frames.</summary>
    public Movie Movie => recording.Movie;

    /// <summary>The pixel size and frame rate.</summary>
    public Calibration Calibration => recording.Calibration;

    /// <summary>Runs a pipeline. Stages whose settings and inputs are those of the last run are not repeated.</summary>
    public Result Run(Pipeline pipeline)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        Run run = host.Give(
            () => host.Watch(Name, progress => runner.Run(pipeline, progress, host.Recipes.Cancellation)),
            made => made.Result);
        runs.Add(run.Result, run);
        Tell(run.Result.Warnings);
        return run.Result;
    }

    /// <summary>Writes a result of this movie as a result folder.</summary>
    /// <param name="result">What <see cref="Run"/> gave.</param>
    /// <param name="folder">The result folder itself, such as <c>results/cell1</c>.</param>
    /// <param name="write">The outputs, as <c>--write</c> takes them; the usual ones when null.</param>
    public void Save(Result result, string folder, string? write = null)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        Run run = runs.TryGetValue(result, out Run? known)
            ? known
            : throw new UsageException(
                $"This result did not come from running {Name}. Save it through the movie that it was run on.");
        MissingColumns.Listen(null, () =>
        {
            CancellationToken cancellation = host.Recipes.Cancellation;
            List<string> notes =
            [
                .. ResultWriter.Write(run, folder, OutputNames.Parse(write), host.Threads, cancellation: cancellation),
            ];
            StudyTables.RenewAround(folder, notes);
            Tell(notes.Concat(run.ReviewedIn(folder, cancellation).Warnings));
        });
    }

    /// <summary>Closes the file. Results stay usable, but can no longer be saved.</summary>
    public void Dispose()
    {
        if (!isClosed)
        {
            isClosed = true;
            runs.Clear();
            recording.Dispose();
        }
    }

    // A sweep would otherwise repeat each warning on every run.
    private void Tell(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(told.Add))
        {
            host.Warn($"{Name}: {warning}");
        }
    }
}
