using System.Runtime.CompilerServices;

namespace AstroBeats;

/// <summary>A region over a run of frames. Buffers hold its frames one after another.</summary>
/// <param name="Start">The first frame.</param>
/// <param name="Frames">The number of frames.</param>
/// <param name="Region">The pixels of each frame.</param>
public readonly record struct Box(int Start, int Frames, Region Region)
{
    /// <summary>One past the last frame.</summary>
    public int End => Start + Frames;

    /// <summary>The number of voxels.</summary>
    public long Volume => (long)Frames * Region.Area;

    /// <summary>The box that holds one voxel.</summary>
    public static Box Of(Voxel voxel) => new(voxel.Frame, 1, new Region(voxel.Y, voxel.X, 1, 1));

    /// <summary>The smallest box that holds all of <paramref name="voxels"/>; an empty one if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Box Around(ReadOnlySpan<Voxel> voxels)
    {
        if (voxels.IsEmpty)
        {
            return default;
        }

        var (start, top, left) = voxels[0];
        var (last, bottom, right) = voxels[0];
        foreach (var (frame, y, x) in voxels)
        {
            start = Math.Min(start, frame);
            top = Math.Min(top, y);
            left = Math.Min(left, x);
            last = Math.Max(last, frame);
            bottom = Math.Max(bottom, y);
            right = Math.Max(right, x);
        }

        return new(start, last - start + 1, new Region(top, left, bottom - top + 1, right - left + 1));
    }

    /// <summary>Whether the voxel is inside.</summary>
    public bool Contains(Voxel voxel) => voxel.Frame >= Start && voxel.Frame < End && Region.Contains(voxel.Y, voxel.X);

    /// <summary>Where the voxel is in a buffer that holds this box.</summary>
    public int IndexOf(Voxel voxel) => ((voxel.Frame - Start) * Region.Area) + Region.IndexOf(voxel.Y, voxel.X);

    /// <summary>This box with a margin on every side.</summary>
    public Box Grow(int frames, int pixels) => new(Start - frames, Frames + (2 * frames), Region.Grow(pixels));

    /// <summary>The part shared with <paramref name="other"/>; its volume is 0 if there is none.</summary>
    public Box Intersect(Box other)
    {
        int start = Math.Max(Start, other.Start);
        return new(start, Math.Max(0, Math.Min(End, other.End) - start), Region.Intersect(other.Region));
    }
}
