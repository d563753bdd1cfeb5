using System.Buffers;

namespace AstroBeats;

/// <summary>
/// Receives one frame of a scan. It may overwrite <paramref name="pixels"/>, which are only valid during the call.
/// </summary>
public delegate void FrameVisitor(int frame, Span<float> pixels);

/// <summary>
/// Frames that are read or computed when asked for, so memory does not grow with a movie's length. Any part can be read
/// from any thread, and a voxel's value does not depend on the part that it was read with.
/// </summary>
public abstract class FrameSource
{
    /// <summary>A source of this size.</summary>
    protected FrameSource(int frames, int height, int width)
    {
        Frames = frames;
        Height = height;
        Width = width;
    }

    /// <summary>The number of frames.</summary>
    public int Frames { get; }

    /// <summary>The rows of a frame.</summary>
    public int Height { get; }

    /// <summary>The columns of a frame.</summary>
    public int Width { get; }

    /// <summary>A whole frame.</summary>
    public Region Field => new(0, 0, Height, Width);

    /// <summary>Every voxel.</summary>
    public Box Bounds => new(0, Frames, Field);

    /// <summary>Fills the start of <paramref name="pixels"/> with a region, inside <see cref="Field"/>, of one frame.</summary>
    public abstract void Read(int frame, Region region, Span<float> pixels);

    /// <summary>
    /// Visits the frames of a box, inside <see cref="Bounds"/>, in order. Prefer this to repeated reads:
    /// a source that looks at neighbouring frames overrides it to compute each of them once.
    /// </summary>
    public virtual void Scan(Box box, FrameVisitor visit)
    {
        float[] buffer = ArrayPool<float>.Shared.Rent(box.Region.Area);
        for (int frame = box.Start; frame < box.End; frame++)
        {
            Span<float> pixels = buffer.AsSpan(0, box.Region.Area);
            Read(frame, box.Region, pixels);
            visit(frame, pixels);
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    /// <summary>The voxels of a box inside <see cref="Bounds"/>; <see cref="Box.IndexOf"/> finds each.</summary>
    public float[] Read(Box box)
    {
        float[] voxels = GC.AllocateUninitializedArray<float>(checked((int)box.Volume));
        Scan(box, (frame, pixels) => pixels.CopyTo(voxels.AsSpan((frame - box.Start) * box.Region.Area)));
        return voxels;
    }

    /// <summary>One whole frame.</summary>
    public float[] ReadFrame(int frame) => Read(new Box(frame, 1, Field));
}
