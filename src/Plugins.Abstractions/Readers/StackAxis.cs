namespace AstroBeats;

/// <summary>What changes from image to image along an axis of an <see cref="ImageSet"/>.</summary>
public enum AxisKind
{
    /// <summary>The moment.</summary>
    Time,

    /// <summary>The channel, or the colour of a colour camera.</summary>
    Channel,

    /// <summary>The focal plane.</summary>
    Plane,

    /// <summary>The stage position.</summary>
    Position,
}

/// <summary>One way along which a file's images are laid out.</summary>
/// <param name="Kind">What changes along it.</param>
/// <param name="Size">The number of steps, from 1.</param>
public readonly record struct StackAxis(AxisKind Kind, int Size);
