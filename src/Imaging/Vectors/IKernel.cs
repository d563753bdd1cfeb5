namespace AstroBeats.Imaging;

/// <summary>The body of a loop over floats, written once for every vector width. <see cref="Simd.Run"/> runs it.</summary>
public interface IKernel
{
    /// <summary>Computes the lanes that start at <paramref name="index"/>. Mark it for aggressive inlining.</summary>
    /// <remarks>Lanes that are filled before the first load are filled once for the whole loop.</remarks>
    void Apply<T>(int index)
        where T : struct, ILanes<T>;
}
