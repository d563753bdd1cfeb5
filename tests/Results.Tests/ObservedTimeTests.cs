using AstroBeats.Engine;

namespace AstroBeats.Results.Tests;

public sealed class ObservedTimeTests : IDisposable
{
    private const int Frames = 40, Height = 12, Width = 16;

    private static readonly Movie Blank = Made.Movie(Frames, Height, Width, _ => 100);

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void EachBlindSpotCountsOnlyWhereItOccursAndOnce()
    {
        // The left cell flashes for 1 s. The shutter closes for 0.5 s, of which 0.2 s are under that flash.
        MovieResult result = Made.Run(
            Blank,
            new Events([At(1, 2, 2, site: 1), At(30, 2, 2, site: 1), At(15, 2, 12, site: 2)]),
            new ActionPotentials([new ActionPotential(11, 10, 19, 1) { Cell = Mask((_, x) => x < 8) }]),
            new Artefacts(
            [
                new Artefact("closed shutter", new Box(18, 5, Blank.Field), Treatment.LeftOut),
                new Artefact("hot pixel", Blank.Bounds, Treatment.Corrected),
                new Artefact("flicker", Blank.Bounds, Treatment.Noted),
            ])).Result;

        Assert.Equal((2.7 + 3.5) / 2, result.Summary["observed_s"], 1e-12);
        Assert.Equal(3 * 60 / 3.1, result.Summary["frequency_per_min"], 1e-12);
        Assert.Equal(2 * 60 / 2.7, result.Sites[0].FrequencyPerMinute, 1e-12);
        Assert.Equal(1 * 60 / 3.5, result.Sites[1].FrequencyPerMinute, 1e-12);
    }

    [Fact]
    public void EveryPartAgreesWithCountingVoxelsAlsoWhenReadBack()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            Box AnyBox() => new Box(random.Next(Frames), random.Next(1, 15), AnyRegion()).Intersect(Blank.Bounds);
            Region AnyRegion() => random.Next(4) == 0 ? Blank.Field : new(random.Next(Height), random.Next(Width), 6, 9);
            DendriteMask AnyMask() => Mask((y, x) => (y, x) == (0, 0) || random.Next(3) == 0);
            ActionPotential AnySpike(Box box) =>
                new(box.Start, box.Start, box.End - 1, 1) { Cell = seed % 3 == 0 ? null : AnyMask() };
            var spikes = new ActionPotentials(Enumerable.Range(0, random.Next(4)).Select(_ => AnySpike(AnyBox())));
            var artefacts = new Artefacts(
                Enumerable.Range(0, random.Next(8)).Select(_ => new Artefact("=odd, kind", AnyBox(), (Treatment)random.Next(3))));
            var drift = new Drift(Enumerable.Range(0, Frames).Select(frame => new Shift((frame - 20) / 7.0, (20 - frame) / 5.0)));
            DendriteMask dendrites = AnyMask(), region = AnyMask();
            Run run = Made.Run(Blank, new Events([]), spikes, artefacts, drift, dendrites);
            ResultWriter.Write(run, temp["r"], Outputs.Events | Outputs.Dendrites);

            double Seen(int first, int end, int y, int x) => 0.1 * Enumerable.Range(first, end - first)
                .Select(frame => new Voxel(frame, y, x))
                .Count(voxel => !spikes.Hides(voxel) && !artefacts.LeftOut.Any(box => box.Contains(voxel)));
            double Mean(int first, int end, Func<int, int, bool> counts) =>
                (
                    from y in Enumerable.Range(0, Height)
                    from x in Enumerable.Range(0, Width)
                    where counts(y, x)
                    select Seen(first, end, y, x)).Average();
            foreach (MovieResult result in new[] { run.Result, ResultReader.Read(temp["r"]) })
            {
                Assert.Equal(Mean(0, Frames, (y, x) => dendrites[y, x]), result.Figures.ObservedSeconds, 1e-9);
                Assert.Equal(Mean(7, 23, (y, x) => dendrites[y, x]), result.Observed.Between(7, 23), 1e-9);
                Assert.Equal(
                    Mean(5, 31, (y, x) => dendrites[y, x] && region[y, x]),
                    result.Part(5, 31, region).Observed.Seconds,
                    1e-9);
                Assert.Equal(Seen(5, 31, 7, 9), result.Part(5, 31).Observed.SecondsAt(7.2, 8.9), 1e-9);
                Assert.Equal(run.Result.Artefacts, result.Artefacts);
            }

            ResultWriter.Write(run, temp["r"], Outputs.Events);
            Assert.Equal(run.Result.Figures.ObservedSeconds, ResultReader.Read(temp["r"]).Figures.ObservedSeconds);
        }
    }

    [Fact]
    public void AnArtefactIsGivenWhereItIsInTheUsersMovie()
    {
        var drift = new Drift(Enumerable.Range(0, Frames).Select(frame => new Shift(0, frame < 20 ? 2 : 3)));
        var artefacts = new Artefacts(
        [
            new Artefact("punctum", new Box(18, 4, new Region(3, 4, 2, 2)), Treatment.LeftOut),
            new Artefact("torn frame", new Box(30, 1, Blank.Field), Treatment.LeftOut),
        ]);
        MovieResult result = Made.Run(Blank, new Events([]), drift, artefacts).Result;
        Assert.Equal([new Region(3, 6, 2, 3), Blank.Field], result.Artefacts.Select(artefact => artefact.Where.Region));
    }

    [Fact]
    public void AMovieThatIsNeverSeenHasNoRateAndSaysSo()
    {
        MovieResult result = Made.Run(Blank, new Events([]), new ActionPotentials([new ActionPotential(1, 0, Frames, 1)])).Result;
        Assert.True(double.IsNaN(result.Figures.PerMinute));
        Assert.Contains("only 0% of the movie", Assert.Single(result.Warnings));
    }

    [Fact]
    public void TheCameraIsKeptInTheRecordAndTheSummary()
    {
        var camera = new CameraModel(99.5, double.NaN, OffsetSource.Measured) { Saturation = 4095 };
        ResultWriter.Write(Made.Run(Blank, new Events([]), camera), temp["r"], Outputs.Events | Outputs.Summary);
        Assert.Equal(camera, ResultReader.Read(temp["r"]).Camera);
        TableRow row = TableRow.ReadAll(temp["r/summary.csv"]).Rows[0];
        Assert.Equal(
            ("99.5", "", "measured"),
            (row.Text("camera_offset"), row.Text("camera_gain"), row.Text("camera_offset_source")));
    }

    private static Transient At(int frame, int y, int x, int site) => Made.Block(frame, y, x, side: 1).With("site", site);

    private static DendriteMask Mask(Func<int, int, bool> isInside) =>
        new([.. Enumerable.Range(0, Height * Width).Select(pixel => isInside(pixel / Width, pixel % Width))], Height, Width);
}
