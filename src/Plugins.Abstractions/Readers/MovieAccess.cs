namespace AstroBeats;

/// <summary>How a <see cref="MovieFile"/> may be read.</summary>
public enum MovieAccess
{
    /// <summary>Any frame, by one thread at a time.</summary>
    OneAtATime,

    /// <summary>Any frame, by any number of threads at once.</summary>
    Parallel,

    /// <summary>By one thread at a time, and in order where possible, because going back is slow.</summary>
    InOrder,
}
