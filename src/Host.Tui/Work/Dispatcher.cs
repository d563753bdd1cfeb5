using System.Collections.Concurrent;

namespace AstroBeats.Host.Tui;

/// <summary>
/// Runs work in the background and brings each outcome back to the main thread, which alone touches the session.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Abandoned work may still signal after the end.")]
internal sealed class Dispatcher
{
    private readonly ConcurrentQueue<Action> posted = new();
    private readonly AutoResetEvent woken = new(false);
    private int running;

    /// <summary>Whether no work is running and no outcome is waiting.</summary>
    public bool IsIdle => running == 0 && posted.IsEmpty;

    public void Start<T>(Func<T> work, Action<T> done, Action<Exception> failed)
    {
        void Finish(Action outcome) => Post(() =>
        {
            running--;
            outcome();
        });

        // A thread of its own, since a long run must not keep the pool from loading frames.
        running++;
        new Thread(() =>
        {
            try
            {
                T result = work();
                Finish(() => done(result));
            }
            catch (Exception exception)
            {
                Finish(() => failed(exception));
            }
        })
        { IsBackground = true }.Start();
    }

    /// <summary>Has the main thread call <paramref name="action"/> and then redraw. Any thread may call this.</summary>
    public void Post(Action action)
    {
        posted.Enqueue(action);
        Wake();
    }

    public void Wake() => woken.Set();

    /// <summary>Sleeps until something happens, and says whether anything did.</summary>
    public bool Wait(TimeSpan longest) => woken.WaitOne(longest);

    public bool TryTake([System.Diagnostics.CodeAnalysis.NotNullWhen(true)] out Action? action) => posted.TryDequeue(out action);
}
