using System.Numerics;
using PureHDF;

namespace AstroBeats.Formats;

/// <summary>Reads HDF5's attributes and small data sets, where anything may be missing or of another type.</summary>
internal static class Hdf5Values
{
    public static string[]? Texts(this IH5Object owner, string attribute) =>
        Try(() => owner.AttributeExists(attribute) ? owner.Attribute(attribute).Read<string[]>() : null);

    public static double[]? Numbers(this IH5Object owner, string attribute) => Try(() =>
    {
        IH5Attribute? found = owner.AttributeExists(attribute) ? owner.Attribute(attribute) : null;
        return (found?.Type.Class, found?.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, sizeof(double)) => found!.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, sizeof(float)) => Widen(found!.Read<float[]>()),
            (H5DataTypeClass.FixedPoint, sizeof(long)) => Widen(found!.Read<long[]>()),
            (H5DataTypeClass.FixedPoint, sizeof(int)) => Widen(found!.Read<int[]>()),
            _ => null,
        };
    });

    /// <summary>The values of a data set in a group.</summary>
    public static double[]? Values(this IH5Group group, string name) => Try(() =>
    {
        var found = group.Find(name) as IH5Dataset;
        bool isSmall = found?.Space.Dimensions.Aggregate(1.0, (product, size) => product * size) <= Limits.Images;
        return (isSmall ? found!.Type.Class : (H5DataTypeClass?)null, found?.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, sizeof(double)) => found!.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, sizeof(float)) => Widen(found!.Read<float[]>()),
            (H5DataTypeClass.FixedPoint, sizeof(long)) => Widen(found!.Read<long[]>()),
            (H5DataTypeClass.FixedPoint, sizeof(int)) => Widen(found!.Read<int[]>()),
            _ => null,
        };
    });

    /// <summary>Null when there is no such object, or a link to it is broken.</summary>
    public static IH5Object? Find(this IH5Group group, string name) => Try(() => group.LinkExists(name) ? group.Get(name) : null);

    private static double[] Widen<T>(T[] values)
        where T : INumber<T> => Array.ConvertAll(values, double.CreateTruncating);

    private static T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // A value of another type means something else. The library throws plain Exceptions.
            return null;
        }
    }
}
