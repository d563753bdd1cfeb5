namespace AstroBeats.Imaging;

/// <summary>Several floats that are computed at once. A kernel written against this runs at any vector width.</summary>
/// <typeparam name="T">The implementing type.</typeparam>
public interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>How many floats there are.</summary>
    static abstract int Count { get; }

    /// <summary>Lane-wise sum.</summary>
    static abstract T operator +(T left, T right);

    /// <summary>Lane-wise difference.</summary>
    static abstract T operator -(T left, T right);

    /// <summary>Lane-wise product.</summary>
    static abstract T operator *(T left, T right);

    /// <summary>Lane-wise quotient.</summary>
    static abstract T operator /(T left, T right);

    /// <summary>The same value in every lane.</summary>
    static abstract T Fill(float value);

    /// <summary>The values that start at <paramref name="index"/>.</summary>
    static abstract T Load(ReadOnlySpan<float> values, int index);

    /// <summary>Lane-wise minimum of values that are not NaN.</summary>
    static abstract T Min(T left, T right);

    /// <summary>Lane-wise maximum of values that are not NaN.</summary>
    static abstract T Max(T left, T right);

    /// <summary>Lane-wise magnitude.</summary>
    static virtual T Abs(T value) => T.Max(value, T.Fill(0) - value);

    /// <summary>Lane-wise square root.</summary>
    static abstract T Sqrt(T value);

    /// <summary>
    /// <paramref name="then"/> where <paramref name="left"/> is the greater, else <paramref name="otherwise"/>.
    /// </summary>
    static abstract T IfGreater(T left, T right, T then, T otherwise);

    /// <summary>Writes the lanes from <paramref name="index"/> on.</summary>
    void Store(Span<float> values, int index);
}
