namespace AstroBeats.Formats;

/// <summary>An array of numbers in a file.</summary>
/// <param name="shape">Its sizes in storage order, slowest first.</param>
/// <param name="type">The type of the values that <see cref="Read"/> gives.</param>
internal abstract class StoredArray(int[] shape, SampleType type)
{
    public int[] Shape { get; } = shape;

    public SampleType Type { get; } = type;

    /// <summary>The sizes of the pieces that are decoded whole; null when there are none.</summary>
    public virtual int[]? Chunk => null;

    /// <summary>The file and offset of the values, when they lie there one after another.</summary>
    public virtual (InputFile File, long Offset)? Plain => null;

    /// <summary>The distance, in values, between neighbours along each axis of an array of these sizes.</summary>
    public static long[] Strides(int[] sizes)
    {
        long[] strides = new long[sizes.Length];
        for (int axis = sizes.Length - 1; axis >= 0; axis--)
        {
            strides[axis] = axis == sizes.Length - 1 ? 1 : strides[axis + 1] * sizes[axis + 1];
        }

        return strides;
    }

    /// <summary>Reads a box, in storage order. Only one thread calls this at a time.</summary>
    public abstract void Read(int[] start, int[] sizes, Span<byte> bytes);
}
