using System.Net;
using AstroBeats.Engine;

namespace AstroBeats.Results.Tests;

/// <summary>What the user is told of artefacts. The movies are 100 frames of 40×50 pixels at 10 Hz.</summary>
public sealed class QualityAccountTests : IDisposable
{
    private static readonly Region Field = new(0, 0, 40, 50);
    private static readonly Movie Grey = Made.Movie(100, 40, 50, voxel => 100 + voxel.Y);

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void EachKindIsToldOnceWithHowOftenWhenAndHowMuch()
    {
        Artefact[] artefacts =
        [
            new("dark", new Box(0, 8, Field), Treatment.LeftOut),
            new("dark", new Box(4, 6, Field), Treatment.LeftOut),
            new("dark", new Box(50, 1, Field), Treatment.LeftOut),
            new("edge", new Box(0, 100, Field with { Width = 2 }), Treatment.LeftOut),
            new("speck", new Box(20, 10, new Region(0, 0, 10, 10)), Treatment.Corrected),
            new("speck", new Box(25, 10, new Region(0, 5, 10, 10)), Treatment.Corrected),
            new("step", new Box(70, 1, Field), Treatment.Noted),
        ];
        Events events = new([Made.Block(60, 5, 5).With("saturated", 1), Made.Block(80, 5, 5).With("saturated", 0)]);
        var camera = new CameraModel(602.4, 2, OffsetSource.Measured);
        var account = new QualityAccount(Made.Run(Grey, new Artefacts(artefacts), events, camera).Result);

        // The specks cover 150 pixels, and 1,750 voxels of 200,000. In view are 89 frames of 96% of the field.
        string[] expected =
        [
            "Left out: dark, 2 times, 1.1 s in all, at frames 0 to 9 and 50 (11% of the recording).",
            "Left out: edge, throughout, in 4% of the field.",
            "Not corrected: step, once, for 0.1 s, at frame 70 (1% of the recording).",
            "Corrected: speck, once, for 1.5 s, at frames 20 to 34, in 7.5% of the field (0.9% of the recording).",
            "Events could be seen in 8.54 s of 10 s, and rates are over that time.",
            "Camera offset: 602, measured from the movie.",
        ];
        Assert.Equal(expected, account.Sentences());
        Assert.Equal(
            "Left out: dark (11%), edge (4%); not corrected: step (1%); corrected: speck (0.9%); 1 saturated; " +
            "camera offset 602 (measured).",
            account.Brief());
    }

    [Fact]
    public void ARecipeThatChecksNothingClaimsNothing()
    {
        var account = new QualityAccount(Made.Run(Grey).Result);
        Assert.Empty(account.Sentences());
        Assert.Empty(account.Brief());
    }

    [Fact]
    public void ThousandsOfBoxesMakeOneSentenceAndASmallPage()
    {
        var random = new Random(1);
        Box Small(int index) => new(index % 50 * 2, 1, new Region(random.Next(38), random.Next(48), 2, 2));
        var artefacts =
            new Artefacts(Enumerable.Range(0, 20_000).Select(i => new Artefact("<b>dot", Small(i), Treatment.Corrected)));
        Run run = Made.Run(Grey, artefacts, new ActionPotentials([new(31, 30, 39, 1)]));
        string sentence = Assert.Single(new QualityAccount(run.Result).Sentences());
        Assert.Contains("50 times, 5 s in all, at frames 0, 2, 4, 6 and 46 more up to 98", sentence);

        ResultWriter.Write(run, temp["r"], Outputs.Report);
        string page = File.ReadAllText(temp["r/report.html"]);
        Assert.InRange(page.Length, 0, 100_000);
        Assert.DoesNotContain("<b>dot", page);
        string[] shown = ["Where: <b>dot", "<b>dot: frame 98<", "Where: action potentials", "action potentials: frames 30 to 39"];
        Assert.All(shown, text => Assert.Contains(text, WebUtility.HtmlDecode(page)));
    }

    [Fact]
    public void AnEventsRestIsNotTakenFromFramesThatWereLeftOut()
    {
        Movie movie = Made.Movie(30, 8, 8, voxel => voxel.Frame is >= 6 and < 10 ? 0 : voxel.Frame == 11 ? 150 : 100);
        var reference = new ReferenceImage(movie.Field, null);
        var trace = EventTrace.Of(Made.Block(11, 2, 2), movie, reference, new FrameRanges([(6, 10)]));
        Assert.Equal(
            [0, float.NaN, float.NaN, float.NaN, float.NaN, 0, 50, 0], trace.Values[(5 - trace.Start)..(13 - trace.Start)]);
    }

    [SkippableFact]
    public void TheOverviewHatchesOnlyWhatIsAlwaysLeftOut()
    {
        Artefact[] artefacts =
        [
            new("edge", new Box(0, 100, Field with { Width = 10 }), Treatment.LeftOut),
            new("brief", new Box(0, 99, new Region(0, 20, 40, 10)), Treatment.LeftOut),
            new("fixed", new Box(0, 100, new Region(0, 40, 40, 10)), Treatment.Corrected),
        ];
        ResultWriter.Write(Made.Run(Grey, new Artefacts(artefacts)), temp["r"], Outputs.Overview);

        // The field is 1,024 pixels wide, after a margin of 28. A fifth of it is 205.
        Assert.Equal("28 232", Made.Python("PIL", """
            from PIL import Image
            image = Image.open(sys.argv[1]).convert("RGB")
            tinted = [x for x in range(28, 28 + 1024) if len(set(image.getpixel((x, 300)))) > 1]
            print(tinted[0], tinted[-1])
            """, temp["r/overview.png"]));
    }
}
