using System.Collections.Concurrent;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>What a front end lends to a script. Disposing it closes the movies that the script left open.</summary>
internal sealed class ScriptHost(Recipes recipes) : IDisposable
{
    // Weak, so that a script which goes through hundreds of movies does not keep them all.
    private readonly ConcurrentQueue<WeakReference<OpenedMovie>> movies = [];

    private readonly ConcurrentDictionary<string, bool> columns = [];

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

    /// <summary>Runs a script's code, and warns when it asks events for a column that none of its results has.</summary>
    public T Attend<T>(Func<T> code, Action<string> warn)
    {
        var warned = new ConcurrentDictionary<string, bool>();
        void Missing(string column)
        {
            if (!columns.ContainsKey(column) && warned.TryAdd(column, true))
            {
                warn(ColumnAdvice.For("The script", column, [.. columns.Keys.Order(StringComparer.Ordinal)]));
            }
        }

        T value = default!;
        MissingColumns.Listen(Missing, () => value = code());
        return value;
    }

    /// <summary>
    /// Makes a result for the script, and notes its columns. The host's own questions to its events raise no warning.
    /// </summary>
    public T Give<T>(Func<T> make, Func<T, Result?> resultOf)
    {
        T made = default!;
        MissingColumns.Listen(null, () => made = make());
        foreach (string column in resultOf(made)?.Events.Columns ?? [])
        {
            columns[column] = true;
        }

        return made;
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
