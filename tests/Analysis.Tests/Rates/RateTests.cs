using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

/// <summary>Rates from the default recipe, on a lattice of shafts 32 pixels apart.</summary>
public sealed class RateTests : IDisposable
{
    private const int Side = 192;

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    // One event starts on every other frame, whatever the cell does, so the true rate is 300 a minute.
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(5)]
    public void ActionPotentialsDoNotChangeTheRate(int spikes)
    {
        const int Frames = 300;
        double[] flash = new double[Frames];
        for (int spike = 0; spike < spikes; spike++)
        {
            int onset = 25 + (spike * 57);
            for (int t = onset; t < Frames; t++)
            {
                flash[t] += 300 * Plain.Flash(t - onset, 0.5, 4);
            }
        }

        // A place takes its turn again after 72 frames, and the events that follow each other are far apart.
        double Added(int t, int y, int x)
        {
            int place = (y / 32 * 6) + (x / 32);
            int age = (t + 72 - (2 * (place * 13 % 36))) % 72;
            return (flash[t] * Recipe.Shafts(y, x)) + Recipe.Event(age, y % 32, x % 32, 0, 16, 8, 300);
        }

        MovieResult result = Harness.Run(Recipe.Film(Frames, Side, Added), Recipe.Default()).Result;
        Assert.Equal(spikes, result.ActionPotentials.Count);
        Assert.InRange(result.Figures.PerMinute, 285, 315);
    }

    [Fact]
    public void TheLengthIsTheDendritesAndHalvesAddUp()
    {
        Movie movie = Recipe.Film(60, Side, (t, y, x) =>
            Recipe.Event(t, y, x, 15, 48, 30, 400)
            + Recipe.Event(t, y, x, 30, 80, 62, 400)
            + Recipe.Event(t, y, x, 40, 112, 160, 400));
        MovieResult Within(Func<int, int, int> label)
        {
            Pipeline pipeline = Recipe.Default();
            pipeline.Replace<Rht>(new RegionMask { File = Save(label) });
            pipeline.InsertAfter<Deblend>(new KeepInMask { Margin = Distance.Microns(0.5) });
            return Harness.Run(movie, pipeline).Result;
        }

        // Six shafts run each way, 32 pixels apart. The stubs beyond the outer crossings are too short to count as branches.
        Figures whole = Harness.Run(movie, Recipe.Default()).Result.Figures;
        Assert.InRange(whole.Length / (12 * (Side - 32) * 0.16), 0.9, 1.05);

        Figures left = Within((_, x) => x < Side / 2 ? 255 : 0).Figures, right = Within((_, x) => x < Side / 2 ? 0 : 255).Figures;
        Assert.Equal(whole.Length, left.Length + right.Length, 1e-6);
        Assert.Equal((3, 2, 1), (whole.Events, left.Events, right.Events));

        MovieResult both = Within((y, x) => y == 0 ? 0 : x < Side / 2 ? 4 : 9);
        Assert.Equal(["4", "4", "9"], both.Events.Select(both.RegionOf));
        Assert.Equal(
            left.PerMinutePerMicron,
            both.PartNamed(0, 60, "4").Figures.PerMinutePerMicron,
            0.01 * left.PerMinutePerMicron);

        // A region that traces something gives its own length, even where the movie shows no dendrite.
        Assert.Equal(150 * 0.16, Within((y, x) => y is >= 30 and < 35 && x is >= 20 and < 170 ? 1 : 0).Figures.Length, 2.0);
    }

    [Fact]
    public void ASoftEdgedMaskIsOneRegion()
    {
        string path = Save((y, x) => (int)Math.Clamp(30 * (50 - double.Hypot(y - 90, x - 80)), 0, 255));
        Assert.Equal(["region"], RegionReader.Read(path, Side, Side, Assert.Fail).Names);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AnAddedEventIsMeasuredAsIfItHadBeenDetected(int framesLate)
    {
        Movie movie = Recipe.Film(70, 96, (t, y, x) =>
            Recipe.Event(t, y, x, 20, 48, 30, 900) + Recipe.Event(t, y, x, 45, 48, 30, 300));
        Transient weak = Harness.Run(movie, Recipe.Default()).Result.Events[1];
        Pipeline strict = Recipe.Default();
        strict.Get<FalseDiscovery>().MinStrength = (float)weak[EventColumns.Strength] + 1;
        Run run = Harness.Run(movie, strict);
        var mark = new Decision(weak.Peak with { Frame = weak.Peak.Frame + framesLate }, Verdict.Added);
        MovieResult reviewed = run.Complete(run.Result.With(new ReviewState([mark], [])), default);

        Transient added = reviewed.Events[1];
        Assert.Equal((1, 2, 1), (reviewed.Detected.Count, reviewed.Events.Count, reviewed.Sites.Count));
        Assert.Equal((weak.Peak, weak.Kind), (added.Peak, added.Kind));
        string[] columns = [EventColumns.Amplitude, EventColumns.Area, EventColumns.Decay, EventColumns.Strength];
        Assert.All(columns, column => Assert.Equal(1, added[column] / weak[column], 0.05));
    }

    private string Save(Func<int, int, int> label)
    {
        DiskFile.Write(temp["region.tif"], stream =>
        {
            using var tiff = new TiffStackWriter(stream, 1, Side, Side, TiffStackWriter.UInt8, null);
            tiff.Write([.. Enumerable.Range(0, Side * Side).Select(pixel => (byte)label(pixel / Side, pixel % Side))]);
        });
        return temp["region.tif"];
    }
}
