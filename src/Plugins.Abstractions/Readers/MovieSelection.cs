namespace AstroBeats;

/// <summary>The part of a file to read. Indices start at 0, and null means that the user did not choose.</summary>
public sealed record MovieSelection
{
    /// <summary>From <c>--channel</c>.</summary>
    public int? Channel { get; init; }

    /// <summary>The stage position or series, from <c>--position</c>.</summary>
    public int? Position { get; init; }

    /// <summary>The focal plane, from <c>--plane</c>.</summary>
    public int? Plane { get; init; }

    /// <summary>The data set in a container such as HDF5, from <c>--dataset</c>.</summary>
    public string? Dataset { get; init; }

    /// <summary>What the file's axes are when it does not say, or says wrongly, from <c>--axes</c>.</summary>
    public string? Axes { get; init; }

    /// <summary>The first frame to read, from <c>--frames</c>.</summary>
    public int? FirstFrame { get; init; }

    /// <summary>One past the last frame to read, from <c>--frames</c>.</summary>
    public int? EndFrame { get; init; }
}
