using System.Text.RegularExpressions;

namespace AstroBeats.Tui.Tests;

/// <summary>After any reviews, filters, regions and reruns, every file, page and screen agrees with a plain recount.</summary>
public sealed class RecountTests : IDisposable
{
    private const int Frames = 84, Side = 64, Steps = 9;
    private const double Rate = 10;

    // Far enough apart that a decision can only mean one of them. Each column is a site.
    private static readonly Voxel[] Places =
        [.. from frame in new[] { 14, 34, 54, 74 } from x in new[] { 10, 26, 42, 56 } select new Voxel(frame, 32, x)];

    private readonly TempFolder folder = new();
    private readonly Dictionary<Voxel, bool> verdicts = [];
    private readonly Pipeline pipeline;
    private HashSet<Voxel> detected = [];

    // The region of each column of the field, or 0; null when there are no regions.
    private Func<int, int> regionOf;

    public RecountTests()
    {
        Movies.Write(folder, planted: [.. Places.Select(place => (place, 500))]);
        pipeline = Sitting.Load(folder, Repository.PathTo("tests/Tui.Tests/recount.csx"));
    }

    private Voxel[] Standing =>
        [.. Places.Where(at => verdicts.GetValueOrDefault(at, detected.Contains(at)) && regionOf?.Invoke(at.X) != 0)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void EveryCountAndRateIsTheSame(int seed)
    {
        var random = new Random(seed);
        Rerun(random);
        StudyTables.Write(folder["out"], [new MovieOutcome(new StudyMovie(folder["cell.tif"], folder["out/cell"]), null)], []);
        Action<Random>[] actions = [Rerun, Review, Review, DeleteRow];
        for (int step = 0; step < Steps; step++)
        {
            actions[random.Next(actions.Length)](random);
            CheckFiles();
        }
    }

    // The shutter hides 4 frames everywhere, and the flash 6 more in the first 20 columns.
    private static double SecondsAt(int x) => (Frames - 4 - (x < 20 ? 6 : 0)) / Rate;

    private static void AssertRate(double count, double seconds, double written) =>
        Assert.Equal(count * 60 / seconds, written, 1e-3);

    private double Seconds(Func<int, bool> counts) => Enumerable.Range(0, Side).Where(counts).Average(SecondsAt);

    private List<TableRow> Rows(string name) => TableRow.ReadAll(folder[$"out/{name}"]).Rows;

    private void Rerun(Random random)
    {
        Voxel[] found = [.. Places.Where(_ => random.Next(4) > 0)];
        int first = random.Next(3) * 20;
        regionOf = random.Next(3) switch
        {
            0 => null,
            1 => x => x < 34 ? 1 : 2,
            _ => x => x < 18 ? 1 : x < 50 ? 2 : 0,
        };
        DiskFile.Write(folder["cells.tif"], stream =>
        {
            using var tiff = new TiffStackWriter(stream, 1, Side, Side, TiffStackWriter.UInt8, null);
            tiff.Write([
                .. Enumerable
                    .Range(0, Side * Side)
                    .Select(pixel => (byte)(pixel < Side ? 0 : regionOf?.Invoke(pixel % Side) ?? 1)),
            ]);
        });
        pipeline.Set("RegionMask.File", regionOf is null ? "" : folder["cells.tif"]);
        pipeline.Set("Given.Peaks", string.Join(';', found.Select(at => $"{at.Frame} {at.Y} {at.X}")));
        pipeline.Set("KeepLate.First", $"{first}");
        detected = [.. found.Where(at => at.Frame >= first && regionOf?.Invoke(at.X) != 0)];

        using var recording = Recording.Open(folder["cell.tif"], new RecordingOptions(), []);
        ResultWriter.Write(new Runner(recording).Run(pipeline), folder["out/cell"], Outputs.Default);
        StudyTables.RenewAround(folder["out/cell"], []);
    }

    private void Review(Random random)
    {
        using var console = new Sitting(folder, folder["out/cell"]).Resize(140, 50);
        foreach (Voxel at in Places.Where(at => random.Next(4) == 0 && regionOf?.Invoke(at.X) != 0))
        {
            EventRow row = console.Session.Table.All.FirstOrDefault(one => one.Peak == at);
            if (row is null)
            {
                console.Session.Reviewer.AddMissed(at);
                verdicts[at] = true;
            }
            else
            {
                verdicts[at] = random.Next(3) == 0;
                console.Session.Reviewer.Judge(row, verdicts[at] ? Verdict.Accepted : Verdict.Rejected);
            }
        }

        console.Settle().Press("2", "1").Shows($" {Standing.Length} event".TrimStart());
        Figures shown = console.Session.Findings.Result.Figures;
        Assert.Equal(Standing.Length, shown.Events);
        AssertRate(Standing.Length, Seconds(x => regionOf?.Invoke(x) != 0), shown.PerMinute);
        Assert.All(console.Session.Table.All, row => Assert.True(row.Number("amplitude_dff") > 0.1));
    }

    private void DeleteRow(Random random)
    {
        if (Standing.Where(at => !verdicts.ContainsKey(at)).ToArray() is not [_, ..] unjudged)
        {
            return;
        }

        Voxel gone = unjudged[random.Next(unjudged.Length)];
        string table = folder["out/cell/events.csv"];
        File.WriteAllLines(
            table,
            [.. File.ReadLines(table).Where(line => !Regex.IsMatch(line, $@"^\d+,{gone.Frame},32,{gone.X},"))]);
        detected.Remove(gone);
        Assert.Equal(Standing.Length, ResultReader.Read(folder["out/cell"]).Sites.Sum(site => site.EventCount));

        using var recording = Recording.Open(folder["cell.tif"], new RecordingOptions(), []);
        new ResultRenewal(folder["out/cell"], recording.Movie, _ => new Runner(recording).Run(pipeline)).Write([], default);
    }

    private void CheckFiles()
    {
        Voxel[] standing = Standing;
        bool isReviewed = verdicts.Count > 0;
        double seconds = Seconds(x => regionOf?.Invoke(x) != 0);
        string[] tables = ["cell/events.csv", "events.csv", .. isReviewed ? (string[])["cell/reviewed.csv"] : []];
        foreach (string table in tables)
        {
            Assert.Equal(standing, Rows(table).Select(row => new Voxel(row.Whole("frame"), row.Whole("y"), row.Whole("x"))));
            Assert.All(Rows(table), row => Assert.True(row.Number("amplitude_dff") > 0.1 && row.Number("area_um2") > 0.1));
            Assert.All(regionOf is null ? [] : Rows(table), row => Assert.Equal(regionOf(row.Whole("x")), row.Whole("region")));
        }

        int sites = standing.DistinctBy(at => at.X).Count();
        foreach (TableRow summary in Rows("cell/summary.csv").Concat(Rows("summary.csv")))
        {
            Assert.Equal(
                (standing.Length, sites, isReviewed),
                (summary.Whole("events"), summary.Whole("sites"), summary.Whole("reviewed") == 1));
            AssertRate(standing.Length, seconds, summary.Number("frequency_per_min"));
            AssertRate(
                standing.Length / summary.Number("dendrite_length_um"),
                seconds,
                summary.Number("frequency_per_min_per_um"));
            foreach (string kind in new[] { EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus })
            {
                AssertRate(
                    Rows("cell/events.csv").Count(row => row.Text("kind") == kind),
                    seconds,
                    summary.Number($"frequency_per_min_{kind}"));
            }
        }

        Assert.Equal(sites, Rows("cell/sites.csv").Count);
        foreach (TableRow site in Rows("cell/sites.csv"))
        {
            int x = Places.MinBy(at => Math.Abs(at.X - site.Number("x"))).X;
            Assert.Equal(standing.Count(at => at.X == x), site.Whole("events"));
            AssertRate(site.Whole("events"), SecondsAt(x), site.Number("frequency_per_min"));
        }

        foreach (TableRow region in regionOf is null ? [] : Rows("cell/regions.csv").Concat(Rows("regions.csv")))
        {
            int label = region.Whole("region");
            Assert.Equal(standing.Count(at => regionOf(at.X) == label), region.Whole("events"));
            AssertRate(region.Whole("events"), Seconds(x => regionOf(x) == label), region.Number("frequency_per_min"));
        }

        CheckOtherForms(standing.Length, seconds, isReviewed);
    }

    private void CheckOtherForms(int count, double seconds, bool isReviewed)
    {
        MovieResult read = ResultReader.Read(folder["out/cell"]);
        Assert.Equal(detected.Order(), read.Detected.Select(transient => transient.Peak));
        AssertRate(count, seconds, read.Figures.PerMinute);
        AssertRate(count, seconds, ResultReader.ReadRecord(folder["out/cell"]).Summary["frequency_per_min"]);
        Assert.False(ResultRenewal.IsDue(read, ResultReader.ReadRecord(folder["out/cell"])));

        using var rois = System.IO.Compression.ZipFile.OpenRead(folder["out/cell/RoiSet.zip"]);
        Assert.Equal(count, rois.Entries.Count);
        Assert.Equal(count, LabelStack.Read(folder["out/cell/labels.tif"], read.Facts.Bounds, default).Count);
        Assert.Equal(count, Rows("cell/traces.csv").DistinctBy(row => row.Whole("id")).Count());
        Assert.Equal($"{count}", File.ReadAllText(folder["out/cell/count.txt"]));

        string page = File.ReadAllText(folder["out/cell/report.html"]);
        Assert.Contains(Reports.Html.Tile($"{count}", (isReviewed ? "reviewed " : "") + (count == 1 ? "event" : "events")), page);
        Assert.Contains(Reports.Html.Tile(Reports.Html.Number(count * 60 / seconds), "per minute"), page);
    }
}
