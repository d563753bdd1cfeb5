namespace AstroBeats;

/// <summary>The part of a dendrite's centre line that lies in one pixel.</summary>
/// <param name="Y">The row.</param>
/// <param name="X">The column.</param>
/// <param name="Length">Its length in µm.</param>
public readonly record struct LinePiece(int Y, int X, float Length);

/// <summary>
/// The dendrites' centre lines, a pixel at a time, so that the lengths in the parts of a field add up to the whole.
/// </summary>
/// <param name="pieces">The pieces, at most one for each pixel.</param>
public sealed class CentreLines(IEnumerable<LinePiece> pieces) : ProductList<LinePiece>(pieces);
