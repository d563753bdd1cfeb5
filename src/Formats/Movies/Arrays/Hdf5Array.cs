using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace AstroBeats.Formats;

/// <summary>A numeric HDF5 data set.</summary>
internal sealed class Hdf5Array : StoredArray
{
    private readonly NativeDataset dataset;
    private readonly string path;

    static Hdf5Array() => H5Filter.Register(new LzfFilter());

    public Hdf5Array(NativeDataset dataset, string name, string path)
        : base(Sizes(dataset.Space.Dimensions), TypeOf(dataset, name, path))
    {
        (this.dataset, this.path) = (dataset, path);
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            // Where a source file is missing, a virtual data set reads as its fill value, without any error.
            throw new InputException(path, $"{name} is a virtual data set, whose frames are in other files.", "Give those files, or copy the frames into one.");
        }

        Chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? Sizes(dataset.Layout.Chunks) : null;
        if (Chunk?.Take(Shape.Length).Aggregate((double)Type.Bytes, (product, size) => product * size) > Limits.BlockBytes)
        {
            throw new InputException(path, $"The chunks of {name} are beyond the limit of 1 GB.", "Rewrite it with smaller ones, with h5repack.");
        }
    }

    public override int[]? Chunk { get; }

    public static InputException Failure(string path, Exception exception) => new(
        path,
        $"The HDF5 file is damaged, or uses a feature that cannot be read: {exception.GetBaseException().Message}",
        "Copy it again, or rewrite it little-endian with gzip, LZF or no compression.",
        exception);

    public override void Read(int[] start, int[] sizes, Span<byte> bytes)
    {
        try
        {
            var box = new HyperslabSelection(start.Length, Array.ConvertAll(start, value => (ulong)value), Array.ConvertAll(sizes, size => (ulong)size));

            // The library returns to a chunk for each of its rows, so the cache must hold all that the box touches.
            var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(65_521, Limits.BlockBytes));
            ulong[] dimensions = Array.ConvertAll(sizes, size => (ulong)size);
            switch (Type.Bytes)
            {
                case 1: dataset.Read(access, bytes, box, memoryDims: dimensions); break;
                case 2: dataset.Read(access, MemoryMarshal.Cast<byte, ushort>(bytes), box, memoryDims: dimensions); break;
                case 4: dataset.Read(access, MemoryMarshal.Cast<byte, uint>(bytes), box, memoryDims: dimensions); break;
                default: dataset.Read(access, MemoryMarshal.Cast<byte, ulong>(bytes), box, memoryDims: dimensions); break;
            }
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw Failure(path, exception);
        }
    }

    private static int[] Sizes(ulong[] sizes) => Array.ConvertAll(sizes, size => (int)Math.Min(size, int.MaxValue));

    private static SampleType TypeOf(NativeDataset dataset, string name, string path)
    {
        SampleType type = dataset.Type.Class switch
        {
            H5DataTypeClass.FixedPoint => new(dataset.Type.FixedPoint.IsSigned ? SampleKind.Signed : SampleKind.Unsigned, 8 * dataset.Type.Size),
            H5DataTypeClass.FloatingPoint => new(SampleKind.Float, 8 * dataset.Type.Size),
            _ => default,
        };
        return type.IsSupported ? type : throw new InputException(path, $"{name} does not hold plain numbers.", "Choose another with --dataset.");
    }
}
