using System.Diagnostics.CodeAnalysis;

namespace AstroBeats;

/// <summary>One pixel of one frame. Every index starts at 0. Voxels sort by frame, then row, then column.</summary>
/// <param name="Frame">The frame.</param>
/// <param name="Y">The row.</param>
/// <param name="X">The column.</param>
[SuppressMessage("Design", "CA1036", Justification = "The order is for sorting; < would mislead.")]
public readonly record struct Voxel(int Frame, int Y, int X) : IComparable<Voxel>
{
    /// <inheritdoc/>
    public int CompareTo(Voxel other) =>
        Frame != other.Frame ? Frame.CompareTo(other.Frame) : Y != other.Y ? Y.CompareTo(other.Y) : X.CompareTo(other.X);
}
