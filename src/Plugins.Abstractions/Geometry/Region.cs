namespace AstroBeats;

/// <summary>A rectangle of pixels. Buffers hold its pixels row after row, with no padding.</summary>
/// <param name="Top">The first row.</param>
/// <param name="Left">The first column.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="Width">The number of columns.</param>
public readonly record struct Region(int Top, int Left, int Height, int Width)
{
    /// <summary>One past the last row.</summary>
    public int Bottom => Top + Height;

    /// <summary>One past the last column.</summary>
    public int Right => Left + Width;

    /// <summary>The number of pixels.</summary>
    public int Area => Height * Width;

    /// <summary>Whether the pixel is inside.</summary>
    public bool Contains(int y, int x) => y >= Top && y < Bottom && x >= Left && x < Right;

    /// <summary>Where the pixel is in a buffer that holds this region.</summary>
    public int IndexOf(int y, int x) => ((y - Top) * Width) + x - Left;

    /// <summary>This region with a margin on every side.</summary>
    public Region Grow(int margin) => new(Top - margin, Left - margin, Height + (2 * margin), Width + (2 * margin));

    /// <summary>The part shared with <paramref name="other"/>; its area is 0 if there is none.</summary>
    public Region Intersect(Region other)
    {
        int top = Math.Max(Top, other.Top);
        int left = Math.Max(Left, other.Left);
        int bottom = Math.Min(Bottom, other.Bottom);
        int right = Math.Min(Right, other.Right);
        return new(top, left, Math.Max(0, bottom - top), Math.Max(0, right - left));
    }
}
