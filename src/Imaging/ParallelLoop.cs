using System.Runtime.ExceptionServices;

namespace AstroBeats.Imaging;

/// <summary>The one parallel loop. It honours the run's thread count and cancellation, and reports progress.</summary>
public static class ParallelLoop
{
    /// <summary>
    /// Calls <paramref name="body"/> for 0 to <paramref name="count"/> − 1, starting them in order.
    /// Give each index its own output, so that the result does not depend on the thread count.
    /// </summary>
    public static void For(this StageContext context, int count, Action<int> body) =>
        For(count, context.Threads, body, context.ReportProgress, context.Cancellation);

    /// <summary>The results of <paramref name="body"/> for each item, in the items' order.</summary>
    public static TResult[] Map<T, TResult>(this StageContext context, IReadOnlyList<T> items, Func<T, TResult> body)
    {
        var results = new TResult[items.Count];
        context.For(results.Length, index => results[index] = body(items[index]));
        return results;
    }

    /// <summary>The same loop outside a stage. The first exception stops it and is rethrown as it was.</summary>
    public static void For(int count, int threads, Action<int> body, Action<double>? progress, CancellationToken cancellation)
    {
        int started = 0;
        int finished = 0;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                while (Volatile.Read(ref failure) is null)
                {
                    int index = Interlocked.Increment(ref started) - 1;
                    if (index >= count)
                    {
                        return;
                    }

                    cancellation.ThrowIfCancellationRequested();
                    body(index);
                    progress?.Invoke((double)Interlocked.Increment(ref finished) / count);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        // Plain threads start at once; the pool adds workers slowly when a host is already using it.
        var helpers = new Thread[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Work) { IsBackground = true };
            helpers[i].Start();
        }

        Work();
        foreach (Thread helper in helpers)
        {
            helper.Join();
        }

        failure?.Throw();
    }
}
