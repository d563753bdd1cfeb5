using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace AstroBeats.Formats;

/// <summary>A numeric HDF5 data set.</summary>
internal sealed class Hdf5Array : StoredArray
{
    private const int CacheSlots = 65_521;

    private readonly NativeDataset dataset;
    private readonly string path;

    static Hdf5Array() => H5Filter.Register(new LzfFilter());

    public Hdf5Array(NativeDataset dataset, string name, string path)
        : base(Sizes(dataset.Space.Dimensions), TypeOf(dataset, name, path))
    {
        this.dataset = dataset;
        this.path = path;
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
            for (int done = 0; done < sizes[axis];)
            {
                int count = Math.Min(sizes[axis] - done, layer - ((start[axis] + done) % layer));
                ulong[] inFile = Wide(start);
                inFile[axis] += (ulong)done;
                ulong[] inMemory = new ulong[start.Length];
                inMemory[axis] = (ulong)done;
                ulong[] extent = Wide(sizes);
                extent[axis] = (ulong)count;
                ReadLayer(new(start.Length, inFile, extent), new(start.Length, inMemory, extent), Wide(sizes), bytes);
                done += count;
            }
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw Failure(path, exception);
        }
    }

    private void ReadLayer(HyperslabSelection file, HyperslabSelection memory, ulong[] sizes, Span<byte> bytes)
    {
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(CacheSlots, Limits.BlockBytes));
        switch (Type.Bytes)
        {
            case sizeof(byte): dataset.Read(access, bytes, file, memory, sizes); break;
            case sizeof(ushort): dataset.Read(access, MemoryMarshal.Cast<byte, ushort>(bytes), file, memory, sizes); break;
            case sizeof(uint): dataset.Read(access, MemoryMarshal.Cast<byte, uint>(bytes), file, memory, sizes); break;
            default: dataset.Read(access, MemoryMarshal.Cast<byte, ulong>(bytes), file, memory, sizes); break;
        }
    }

    private static ulong[] Wide(int[] values) => Array.ConvertAll(values, value => (ulong)value);

    private static int[] Sizes(ulong[] sizes) => Array.ConvertAll(sizes, size => (int)Math.Min(size, int.MaxValue));

    private static SampleType TypeOf(NativeDataset dataset, string name, string path)
    {
        int bits = 8 * dataset.Type.Size;
        SampleType type = dataset.Type.Class switch
        {
            H5DataTypeClass.FixedPoint when dataset.Type.FixedPoint.IsSigned => new(SampleKind.SignedInteger, bits),
            H5DataTypeClass.FixedPoint => new(SampleKind.UnsignedInteger, bits),
            H5DataTypeClass.FloatingPoint => new(SampleKind.FloatingPoint, bits),
            _ => default,
        };
        return type.IsSupported ? type : throw new InputException(
            path, $"{name} does not hold plain numbers.", "Choose another with --dataset.");
    }
}
