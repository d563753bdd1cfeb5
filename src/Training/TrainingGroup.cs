using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace AstroBeats.Training;

/// <summary>
/// One part's group in a training set. It is declared first, as HDF5 needs, and filled a slab of frames at a time.
/// </summary>
internal sealed class TrainingGroup
{
    // Chunks of about a crop's size: training reads small boxes at random.
    private const int ChunkFrames = 8;
    private const int ChunkSide = 32;
    private const int ChunksPerRead = 4;
    private const int Columns = 7;

    private readonly TrainingPart part;
    private readonly SlabCache inputChunks = new();
    private readonly SlabCache labelChunks = new();
    private readonly H5Dataset<float[]> input;
    private readonly H5Dataset<ushort[]> label;
    private readonly H5Dataset<byte[]> foreground;
    private readonly H5Dataset<int[]> events;

    public TrainingGroup(TrainingPart part)
    {
        this.part = part;
        ulong[] shape = Shape(part.Box.Frames);
        uint[] chunk = [.. shape.Select((length, axis) => Math.Min((uint)length, axis == 0 ? ChunkFrames : (uint)ChunkSide))];
        input = new(shape, chunk, new H5DatasetCreation(inputChunks));
        label = new(shape, chunk, new H5DatasetCreation(labelChunks, [DeflateFilter.Id]));
        foreground = new(shape[1..]);
        events = new([(ulong)part.Events.Count(), Columns]);
        int[] rejected = Table(part.Movie.Rejected.Where(transient => part.Box.Contains(transient.Peak)));
        Group = new H5Group
        {
            ["input"] = input,
            ["label"] = label,
            ["events"] = events,
            ["rejected"] = new H5Dataset(rejected, fileDims: [(ulong)rejected.Length / Columns, Columns]),
            ["foreground"] = foreground,
            ["usable_frames"] = UsableFrames(),
            Attributes = { ["movie"] = part.Movie.Input.Path, ["first_frame"] = part.Box.Start },
        };
    }

    public H5Group Group { get; }

    /// <param name="writer">The open file.</param>
    /// <param name="normalized">The whole movie, as the network sees it.</param>
    /// <param name="mask">Where unlabelled crops are drawn.</param>
    /// <param name="outlined">The whole movie's events, each with voxels.</param>
    /// <param name="advance">Told the share of the frames that has been written. It may throw to cancel.</param>
    public void Fill(
        H5NativeWriter writer,
        Movie normalized,
        DendriteMask mask,
        IReadOnlyList<Transient> outlined,
        Action<double> advance)
    {
        writer.Write(foreground, Array.ConvertAll(mask.Pixels.ToArray(), pixel => (byte)(pixel ? 1 : 0)));
        if (Table(outlined.Where(transient => part.Box.Contains(transient.Peak))) is { Length: > 0 } table)
        {
            writer.Write(events, table);
        }

        Box[] boxes = [.. outlined.Select(transient => transient.Extent)];
        for (int start = part.Box.Start; start < part.Box.End; start += ChunkFrames * ChunksPerRead)
        {
            Box slab = new Box(start, ChunkFrames * ChunksPerRead, part.Box.Region).Intersect(part.Box);
            ushort[] ids = new ushort[slab.Volume];
            foreach (Transient transient in outlined.Where((_, index) => boxes[index].Intersect(slab).Volume > 0))
            {
                foreach (Voxel voxel in transient.Voxels.ToArray().Where(slab.Contains))
                {
                    ids[slab.IndexOf(voxel)] = (ushort)(((transient.Id - 1) % ushort.MaxValue) + 1);
                }
            }

            var place = new HyperslabSelection(3, [(ulong)(start - part.Box.Start), 0, 0], Shape(slab.Frames));
            writer.Write(input, normalized.Read(slab), fileSelection: place);
            writer.Write(label, ids, fileSelection: place);
            inputChunks.Flush();
            labelChunks.Flush();
            advance((double)(slab.End - part.Box.Start) / part.Box.Frames);
        }
    }

    private ulong[] Shape(int frames) => [(ulong)frames, (ulong)part.Box.Region.Height, (ulong)part.Box.Region.Width];

    // Action potentials have no label, yet each spine in one looks like an event.
    private byte[] UsableFrames() => [.. Enumerable.Range(part.Box.Start, part.Box.Frames).Select(frame =>
        (byte)(part.Movie.Result.ActionPotentials.Covers(frame) ? 0 : 1))];

    private int[] Table(IEnumerable<Transient> transients) =>
    [
        .. from transient in transients
           let box = (transient.Extent.Volume == 0 ? Box.Of(transient.Peak) : transient.Extent).Intersect(part.Box)
           let area = box.Region
           let first = box.Start - part.Box.Start
           from cell in new[] { transient.Id, first, first + box.Frames, area.Top, area.Bottom, area.Left, area.Right }
           select cell,
    ];
}
