using System.Buffers.Binary;
using System.IO.Compression;
using AstroBeats.Formats;
using static AstroBeats.Evaluation.Tests.TruthTableTests;

namespace AstroBeats.Evaluation.Tests;

public sealed class TruthShapeTests : IDisposable
{
    private const byte Rectangle = 1, Point = 10;

    private static readonly TruthContext Context = new(Input with { Frames = 12, Height = 30, Width = 40 });

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Points_and_areas_are_events_and_unplaced_ones_are_counted()
    {
        GroundTruth truth = TruthReader.Read(
            Zip(Roi(Point, 4, new(7, 9, 1, 1)), Roi(Rectangle, 2, new(10, 20, 3, 5)), Roi(Point, 0, new(1, 1, 1, 1))), Context);
        Assert.Equal([(3, 7, 9), (1, 11, 22)], Positions(truth));
        Assert.Equal([0, 15], truth.Events.Select(target => target.Outline.Count));
        Assert.Contains("1 not tied to a slice", Assert.Single(truth.Warnings));
    }

    [Fact]
    public void Each_mark_takes_the_ROI_that_it_is_in()
    {
        string rois = Zip(Roi(Rectangle, 3, new(10, 23, 2, 2)), Roi(Rectangle, 2, new(10, 20, 3, 3)));
        GroundTruth truth = TruthReader.Read(
            folder.Write("t.csv", "frame,y,x\n1,11,22\n1,11,24\n1,25,5\n"), Context with { Outlines = rois });
        Assert.Equal([9, 4, 0], truth.Events.Select(target => target.Outline.Count));
        Assert.Equal(2, truth.Events[1].Outline[0].Frame);
        Assert.Contains("1 of 3 true events have no outline", Assert.Single(truth.Warnings));
    }

    [Theory]
    [InlineData(7, 3)]
    [InlineData(255, 255)]
    public void A_stack_of_labels_or_a_binary_one_gives_events_and_outlines(ushort first, ushort second)
    {
        ushort[] voxels = new ushort[12 * 30 * 40];
        void Set(ushort label, params Voxel[] where) =>
            Array.ForEach(where, at => voxels[Context.Movie.Bounds.IndexOf(at)] = label);
        Set(first, new(2, 5, 5), new(3, 5, 6), new(3, 5, 7), new(3, 5, 8));
        Set(second, new Voxel(9, 20, 30));
        DiskFile.Write(folder["t_labels.tif"], stream =>
        {
            using var tiff = new TiffStackWriter(stream, 12, 30, 40, TiffStackWriter.UInt16, null);
            voxels.Chunk(30 * 40).ToList().ForEach(page => tiff.Write(page));
        });

        Assert.Equal([(3, 5, 7), (9, 20, 30)], Positions(TruthReader.Read(folder["t_labels.tif"], Context)).Order());
        GroundTruth marked = TruthReader.Read(folder.Write("t.csv", "frame,y,x\n9,20,31\n3,5,6\n"), Context);
        Assert.Equal([1, 3], marked.Events.Select(target => target.Outline.Count));
        Assert.Contains(
            "12 frames of 40×30",
            Assert.Throws<InputException>(() => TruthReader.Read(folder["t.csv"], new(Input))).Message);
    }

    [Fact]
    public void A_broken_archive_is_named()
    {
        folder.Write("t.npz", "not a zip");
        string table = folder.Write("t.csv", "frame,y,x\n1,1,1\n");
        Assert.StartsWith(folder["t.npz"], Assert.Throws<InputException>(() => TruthReader.Read(table, Context)).Message);
    }

    // The layout of ImageJ's RoiDecoder: a header of 64 bytes, then a point's offsets from the corner.
    private static byte[] Roi(byte type, int slice, Region bounds)
    {
        byte[] bytes = [.. "Iout"u8, 0, 217, type, .. new byte[61]];
        int[] fields = [bounds.Top, bounds.Left, bounds.Bottom, bounds.Right, type == Point ? 1 : 0];
        for (int i = 0; i < fields.Length; i++)
        {
            BinaryPrimitives.WriteInt16BigEndian(bytes.AsSpan(8 + (2 * i)), (short)fields[i]);
        }

        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(56), slice);
        return bytes;
    }

    private string Zip(params byte[][] rois)
    {
        using ZipArchive zip = ZipFile.Open(folder["RoiSet.zip"], ZipArchiveMode.Create);
        foreach (var (index, roi) in rois.Index())
        {
            using Stream entry = zip.CreateEntry($"r{index}.roi").Open();
            entry.Write(roi);
        }

        return folder["RoiSet.zip"];
    }
}
