using System.Collections.Concurrent;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>What a front end lends to a script. Disposing it closes the movies that the script left open.</summary>
internal sealed class ScriptHost(Recipes recipes) : IDisposable
{
    // Weak, so that a script which goes through hundreds of movies does not keep them all.
    private readonly ConcurrentQueue<WeakReference<OpenedMovie>> movies = [];

    public Recipes Recipes => recipes;

    public IList<string> Args { get; init; } = [];

    public int Threads { get; init; } = Processors.Allowed;

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Does a run under a title, showing its progress.</summary>
    public Func<string, Func<Action<RunProgress>?, Run>, Run> Watch { get; init; } = (_, work) => work(null);

    public int Opened => movies.Count;

    public OpenedMovie Open(string path, RecordingOptions options)
    {
        recipes.Cancellation.ThrowIfCancellationRequested();
        var movie = new OpenedMovie(Recording.Open(path, options, recipes.Plugins.Readers), this);
        movies.Enqueue(new(movie));
        return movie;
    }

    public void Dispose()
    {
        foreach (WeakReference<OpenedMovie> reference in movies)
        {
            if (reference.TryGetTarget(out OpenedMovie? movie))
            {
                movie.Dispose();
            }
        }
    }
}
