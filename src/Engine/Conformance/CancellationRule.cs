namespace AstroBeats.Engine;

/// <summary>
/// Cancelled at its first read of a long movie, the stage stops early and does not pass off half a result as a whole one.
/// Work is measured in pixels read, not in time, so the verdict is the same on any machine.
/// </summary>
internal static class CancellationRule
{
    private static readonly Scene Long = new(1200, 288, 48);

    public static string? Failure(StageTrial trial)
    {
        long allowed = Long.Bounds.Volume / 2;
        var (read, returned) = Watch(trial, cancels: true, allowed);
        return read > allowed
                ? "It read half a long movie after the run was cancelled. " +
                    "Loop with context.For, or check context.Cancellation in each loop."
            : returned && Watch(trial, cancels: false, read).Read > read
                ? "It stopped early but set its products as if it had finished. Let the OperationCanceledException through."
            : null;
    }

    private static (long Read, bool Returned) Watch(StageTrial trial, bool cancels, long allowed)
    {
        using var cancellation = new CancellationTokenSource();
        bool started = false;
        long read = 0;
        Dictionary<Type, object> inputs = trial.Inputs(Long, pixels =>
        {
            if (started && cancels)
            {
                cancellation.Cancel();
            }

            if (started && Interlocked.Add(ref read, pixels) > allowed)
            {
                throw new OperationCanceledException();
            }
        });
        try
        {
            started = true;
            trial.Run(inputs, 1, cancellation.Token);
            return (read, true);
        }
        catch (Exception exception) when (exception is OperationCanceledException || read > allowed)
        {
            return (read, false);
        }
    }
}
