using AstroBeats.Engine;
using AstroBeats.Formats;

namespace AstroBeats.Results.Tests;

public class TiffTests
{
    private static Dictionary<int, List<Voxel>> Labels(Box bounds, params Transient[] events)
    {
        using var temp = new TempFolder();
        DiskFile.Write(temp["labels.tif"], stream => LabelStack.Write(stream, new Events(events), bounds, Made.Scale, default));
        return LabelStack.Read(temp["labels.tif"], bounds, default);
    }

    [Fact]
    public void ASharedPixelGoesToTheNearestPeakInTimeThenSpace()
    {
        var random = new Random(5);
        var bounds = new Box(0, 12, new Region(0, 0, 300, 70));
        var events = new Events(
            Enumerable.Range(0, 300)
                .Select(_ => Made.Block(random.Next(8), random.Next(291), random.Next(61), 10, 5))
                .Select(block => block with { Peak = block.Voxels.Span[random.Next(block.Voxels.Length)] }));
        var expected = events.SelectMany(e => e.Voxels.ToArray().Select(voxel => (voxel, e)))
            .GroupBy(pair => pair.voxel, pair => pair.e)
            .ToDictionary(
                claims => claims.Key,
                claims =>
                    claims
                        .MinBy(e =>
                            (
                                Math.Abs(e.Peak.Frame - claims.Key.Frame),
                                Math.Pow(e.Peak.Y - claims.Key.Y, 2) + Math.Pow(e.Peak.X - claims.Key.X, 2),
                                e.Id))
                        .Id);
        var found = Labels(bounds, [.. events]).SelectMany(mask => mask.Value.Select(voxel => (voxel, mask.Key))).ToList();
        Assert.Equal(expected.Count, found.Count);
        Assert.All(found, pair => Assert.Equal(expected[pair.voxel], pair.Key));
    }

    [SkippableFact]
    public void TifffileReadsEveryImageWithItsCalibration()
    {
        using var temp = new TempFolder();
        Movie ramp = Made.Movie(4, 301, 33, v => (v.Frame * 1000) + v.Y + (v.X / 100f));
        var mask = new DendriteMask([.. Enumerable.Range(0, 301 * 33).Select(i => i < 7)], 301, 33);
        Run run = Made.Run(ramp, new Events([Made.Block(1, 298, 30), Made.Block(3, 0, 0, 2)]), SignalMap.FromMovie(ramp), mask);
        ResultWriter.Write(run, temp["r"], Outputs.Labels | Outputs.Signal | Outputs.Dendrites);
        string output = Made.Python("tifffile", """
            for name in "labels", "signal", "dendrites":
                with tifffile.TiffFile(f"{sys.argv[1]}/{name}.tif") as f:
                    a, (top, bottom), meta = f.asarray(), f.pages[-1].tags["XResolution"].value, f.imagej_metadata
                    assert (f.pages[-1].asarray() == a.reshape(-1, 301, 33)[-1]).all()
                    print(a.shape, a.dtype, len(f.pages), bottom / top, meta["unit"], meta.get("finterval"),
                          f"{a.max():.2f}", (a > 0).sum())
            """, temp["r"]);
        Assert.Equal("""
            (4, 301, 33) uint16 4 0.16 micron 0.1 2.00 13
            (4, 301, 33) float32 4 0.16 micron 0.1 3300.32 39731
            (301, 33) uint8 1 0.16 micron None 255.00 7
            """, output);
    }

    [Theory]
    [InlineData(65_535, "uint16")]
    [InlineData(65_536, "uint32")]
    public void LabelsWidenPastSixteenBits(int count, string type)
    {
        using var temp = new TempFolder();
        var bounds = new Box(0, 4, new Region(0, 0, 128, 128));
        var events = new Events(Enumerable.Range(0, count).Select(i => Made.Block(i >> 14, (i >> 7) & 127, i & 127, 1)));
        DiskFile.Write(temp["l.tif"], stream => LabelStack.Write(stream, events, bounds, null, default));
        using MovieFile stack = MovieOpener.Open(temp["l.tif"], new MovieSelection(), []);
        Assert.Equal(type, stack.Info.SampleType);
        Assert.Equal(Enumerable.Range(1, count).Select(id => (float)id), stack.Read(bounds)[..count]);
    }

    [Fact]
    public void AnAssumedScaleIsNotWritten()
    {
        using var temp = new TempFolder();
        Calibration scale = new CalibrationRecord(0.16, CalibrationRecord.Assumed, 25, "--frame-rate").Known;
        DiskFile.Write(temp["l.tif"], stream =>
            LabelStack.Write(stream, new Events([]), new Box(0, 3, new Region(0, 0, 4, 4)), scale, default));
        using MovieFile stack = MovieOpener.Open(temp["l.tif"], new MovieSelection(), []);
        Assert.Null(stack.Info.PixelSize);
        Assert.Equal(25, stack.Info.FrameRate.Value, 6);
    }

    [SkippableFact]
    public void AStackOverFourGigabytesReadsToItsLastFrame()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs sparse files.");
        using var temp = new TempFolder();
        ushort[] frame = new ushort[512 * 512];
        using (var file = new SparseFile(temp["big.tif"]))
        {
            using var tiff = new TiffStackWriter(file, 8300, 512, 512, TiffStackWriter.UInt16, Made.Scale);
            for (int i = 0; i < 8300; i++)
            {
                frame[^1] = (ushort)(i == 8299 ? 77 : 0);
                tiff.Write(frame);
            }
        }

        using MovieFile stack = MovieOpener.Open(temp["big.tif"], new MovieSelection(), []);
        Assert.Equal((8300, 77f), (stack.Frames, stack.ReadFrame(8299)[^1]));
        Assert.Equal(
            "(8300, 512, 512) 77",
            Made.Python(
                "tifffile",
                "a = tifffile.memmap(sys.argv[1], mode='r'); print(a.shape, a[-1, -1, -1])",
                temp["big.tif"]));
    }

    private sealed class SparseFile(string path) : Stream
    {
        private readonly FileStream file = File.Create(path);

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => file.Length;

        public override long Position { get => file.Position; set => file.Position = value; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (buffer.Length > 1000 && !buffer.ContainsAnyExcept((byte)0))
            {
                Position += buffer.Length;
            }
            else
            {
                file.Write(buffer);
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush() => file.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing) => file.Dispose();
    }
}
