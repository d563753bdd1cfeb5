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
            throw new InputException(
                path,
                $"{name} is a virtual data set, whose frames are in other files.",
                "Give those files, or copy the frames into one.");
        }

        Chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? Sizes(dataset.Layout.Chunks) : null;
        if (Chunk?.Take(Shape.Length).Aggregate((double)Type.Bytes, (product, size) => product * size) > Limits.BlockBytes)
        {
            throw new InputException(
                path, $"The chunks of {name} are beyond the limit of 1 GB.", "Rewrite it with smaller ones, with h5repack.");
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
        // The library returns to a chunk for each of its rows, so it must cache every chunk that a read touches.
        // Reading one layer of chunks at a time keeps that small.
        int axis = Enumerable.Range(0, sizes.Length).FirstOrDefault(axis => sizes[axis] > Chunk?[axis]);
        int layer = Math.Max(1, Chunk?[axis] ?? Shape[axis]);
        try
        {
            for (int done = 0, count; done < sizes[axis]; done += count)
            {
                count = Math.Min(sizes[axis] - done, layer - ((start[axis] + done) % layer));
                ulong[] from = Wide(start), to = new ulong[start.Length], extent = Wide(sizes);
                (from[axis], to[axis], extent[axis]) = (from[axis] + (ulong)done, (ulong)done, (ulong)count);
                HyperslabSelection file = new(start.Length, from, extent), memory = new(start.Length, to, extent);
                var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(65_521, Limits.BlockBytes));
                switch (Type.Bytes)
                {
                    case 1: dataset.Read(access, bytes, file, memory, Wide(sizes)); break;
                    case 2: dataset.Read(access, MemoryMarshal.Cast<byte, ushort>(bytes), file, memory, Wide(sizes)); break;
                    case 4: dataset.Read(access, MemoryMarshal.Cast<byte, uint>(bytes), file, memory, Wide(sizes)); break;
                    default: dataset.Read(access, MemoryMarshal.Cast<byte, ulong>(bytes), file, memory, Wide(sizes)); break;
                }
            }
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw Failure(path, exception);
        }
    }

    private static ulong[] Wide(int[] values) => Array.ConvertAll(values, value => (ulong)value);

    private static int[] Sizes(ulong[] sizes) => Array.ConvertAll(sizes, size => (int)Math.Min(size, int.MaxValue));

    private static SampleType TypeOf(NativeDataset dataset, string name, string path)
    {
        int bits = 8 * dataset.Type.Size;
        SampleType type = dataset.Type.Class switch
        {
            H5DataTypeClass.FixedPoint => new(dataset.Type.FixedPoint.IsSigned ? SampleKind.Signed : SampleKind.Unsigned, bits),
            H5DataTypeClass.FloatingPoint => new(SampleKind.Float, bits),
            _ => default,
        };
        return type.IsSupported ? type : throw new InputException(
            path, $"{name} does not hold plain numbers.", "Choose another with --dataset.");
    }
}
