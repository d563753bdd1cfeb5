namespace AstroBeats.Imaging;

/// <summary>Lanes that load and multiply in one instruction. Written as two operations, the compiler leaves them two.</summary>
internal interface IWeighted<T> : ILanes<T>
    where T : struct, IWeighted<T>
{
    /// <summary>A weight times the vector that lies this many along a row. Its place is not checked.</summary>
    static abstract T Weighted(ref float row, nuint vectors, T weight);
}
