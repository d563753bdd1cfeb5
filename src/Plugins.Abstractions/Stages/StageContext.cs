namespace AstroBeats;

/// <summary>What a running stage can see and do. The host supplies it; every member may be called from any thread.</summary>
public abstract class StageContext
{
    internal StageContext()
    {
    }

    /// <summary>The movie's pixel size and frame rate.</summary>
    public abstract Calibration Calibration { get; }

    /// <summary>How many threads the stage may use. Its products must not depend on this.</summary>
    public abstract int Threads { get; }

    /// <summary>Signalled when the user stops the run.</summary>
    public abstract CancellationToken Cancellation { get; }

    /// <summary>A product declared with <see cref="NeedsAttribute{T}"/>.</summary>
    public abstract T Get<T>()
        where T : class;

    /// <summary>A product declared with <see cref="UsesAttribute{T}"/>, or null when no earlier stage makes it.</summary>
    public abstract T? Find<T>()
        where T : class;

    /// <summary>Hands over a product declared with <see cref="MakesAttribute{T}"/>. It must not change afterwards.</summary>
    public abstract void Set<T>(T product)
        where T : class;

    /// <summary>Reports how far the stage's current pass has come, from 0 to 1.</summary>
    public abstract void ReportProgress(double fraction);

    /// <summary>Tells the user something that may affect the result. The run record keeps it.</summary>
    public abstract void Warn(string message);

    /// <summary>Records a candidate that the stage discarded, for the counts and for "why was nothing found here?".</summary>
    /// <param name="reason">A short fixed phrase, such as "too little weight". Rejections are counted by it.</param>
    /// <param name="where">The candidate's extent in movie pixels.</param>
    public abstract void Reject(string reason, Box where);

    /// <summary>Adds a figure to the movie's summary. Put the unit in the name, as in <c>frequency_per_min</c>.</summary>
    public abstract void Summarize(string name, double value);

    /// <summary>Reads a user's region from an ImageJ .roi, a RoiSet.zip or a mask image, at the movie's size.</summary>
    public abstract DendriteMask ReadMask(string path);

    /// <summary>Reads the same files as <see cref="ReadMask"/>, and keeps each ROI or label apart.</summary>
    public abstract NamedRegions ReadRegions(string path);

    /// <summary>Adds a file of the stage's own to the result folder.</summary>
    /// <param name="name">A plain file name, such as <c>bursts.csv</c>.</param>
    /// <param name="write">
    /// Called when the result is saved, and again when its review changes. It gets the result's final events: filtered, reviewed,
    /// and in the original movie's coordinates.
    /// </param>
    public abstract void AddFile(string name, Action<Stream, Events> write);
}
