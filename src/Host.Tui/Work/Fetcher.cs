namespace AstroBeats.Host.Tui;

/// <summary>
/// Values that are slow to get, loaded one at a time in the background. Drawing asks for what it needs and never waits;
/// the screen is drawn again when a load ends, so only what is still wanted is loaded next.
/// </summary>
/// <param name="dispatcher">Runs the loads.</param>
/// <param name="capacity">How many values to keep. The least recently used goes first.</param>
/// <param name="load">Gets a value, on a background thread.</param>
internal sealed class Fetcher<TKey, TValue>(Dispatcher dispatcher, int capacity, Func<TKey, TValue> load)
    where TKey : notnull
    where TValue : class
{
    private readonly OrderedDictionary<TKey, (TValue? Value, string? Problem)> kept = [];
    private bool isLoading;

    /// <summary>Why the value last asked for cannot be had; null if it can.</summary>
    public string? Problem { get; private set; }

    /// <summary>The value if it is here; otherwise null, and it is on its way.</summary>
    public TValue? Get(TKey key)
    {
        if (kept.Remove(key, out var entry))
        {
            kept.Add(key, entry);
        }

        Problem = entry.Problem;
        Prepare(key);
        return entry.Value;
    }

    /// <summary>Starts on a value that will be wanted soon, unless another is being loaded.</summary>
    public void Prepare(TKey key)
    {
        if (!isLoading && !kept.ContainsKey(key))
        {
            isLoading = true;
            dispatcher.Start(() => load(key), value => Keep(key, value, null), exception => Keep(key, null, exception.Message));
        }
    }

    private void Keep(TKey key, TValue? value, string? problem)
    {
        isLoading = false;
        kept[key] = (value, problem);
        if (kept.Count > capacity)
        {
            kept.RemoveAt(0);
        }
    }
}
