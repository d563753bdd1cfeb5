using AstroBeats.Engine.Tests.Running;
using AstroBeats.Formats;

namespace AstroBeats.Studies.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Pipeline pipeline = Toys.Pipeline();
    private readonly StudyMovie movie;
    private string recipe = "recipe";
    private RecordingOptions options = new();
    private Outputs outputs = Outputs.Events | Outputs.Labels;
    private PluginCatalog plugins = PluginCatalog.Load([]);

    public StudyTests()
    {
        pipeline.Get<Shape>().File = folder.Write("mask.txt", "one");
        movie = StudyMovie.Plan([WriteMovie("a.tif", Toys.Voxels)], folder["out"])[0];
    }

    public static TheoryData<Action<StudyTests>, string> Changes => new()
    {
        { _ => { }, null },
        { test => File.SetLastWriteTimeUtc(test.movie.Path, DateTime.UtcNow.AddDays(1)), null },
        { test => test.pipeline.Set("Bright.Level", "5.0"), null },
        { test => test.outputs = Outputs.Events, null },
        { test => test.plugins = PluginCatalog.Load([Path.Combine(Installation.ShippedPlugins, "Idt")]), null },
        { test => test.plugins = PluginCatalog.Load([Installation.ShippedPlugins]), "the plugins changed" },
        { test => test.folder.Write("out/a/notes.txt", "mine"), null },
        { test => test.WriteMovie("a.tif", [1, .. Toys.Voxels[1..]]), "the movie changed" },
        { test => test.recipe = "edited", "the recipe changed" },
        { test => test.pipeline.Set("Bright.Level", "6"), "the parameters changed" },
        { test => test.folder.Write("mask.txt", "two"), "the parameters changed" },
        { test => test.options = new() { FrameRate = 3 }, "the options changed" },
        { test => test.options = new() { Selection = new() { FirstFrame = 1 } }, "the options changed" },
        { test => test.outputs |= Outputs.Summary, "more outputs are wanted" },
        { test => File.Delete(test.folder["out/a/labels.tif"]), "labels.tif was changed or deleted" },
        { test => File.AppendAllText(test.folder["out/a/events.csv"], "x"), "events.csv was changed or deleted" },
    };

    private Study Study => new(pipeline, recipe, options, plugins) { Outputs = outputs };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Changes), DisableDiscoveryEnumeration = true)]
    public void AResultIsCurrentUntilSomethingThatDecidesItChanges(Action<StudyTests> change, string expected)
    {
        Assert.False(Study.IsCurrent(movie, out _));
        Analyse(movie);
        change(this);
        Assert.Equal((expected is null, expected), (Study.IsCurrent(movie, out string reason), reason));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(36)]
    public void OneChangedPixelIsSeenBetweenTheFingerprintsSamples(int megabytes)
    {
        float[] voxels = new float[megabytes << 18];
        WriteMovie("a.tif", voxels, 4, 512);
        Analyse(movie);
        File.SetLastWriteTimeUtc(movie.Path, DateTime.UtcNow.AddDays(-1));
        Assert.True(Study.IsCurrent(movie, out _));

        string before = Fingerprint.Of([movie.Path]);
        voxels[8000] = 1;
        WriteMovie("a.tif", voxels, 4, 512);
        Assert.Equal(before, Fingerprint.Of([movie.Path]));
        Assert.False(Study.IsCurrent(movie, out _));
    }

    [Fact]
    public void ARebuiltPluginCountsOnlyWhereItIsUsed()
    {
        foreach (string name in new[] { "Dbscan", "Rht" })
        {
            string dll = $"AstroBeats.Plugins.{name}.dll";
            folder.Write($"plugins/{name}/libnative.so", "1");
            File.Copy(Path.Combine(Installation.ShippedPlugins, name, dll), folder[$"plugins/{name}/{dll}"]);
        }

        plugins = PluginCatalog.Load([folder["plugins"]]);
        pipeline.InsertAfter<Bright>(plugins.Stage("Deblend").Create());
        IReadOnlyDictionary<string, string> key = Study.Key;
        folder.Write("plugins/Rht/libnative.so", "2");
        Assert.Null(RunKey.Difference(key, Study.Key));
        folder.Write("plugins/Dbscan/libnative.so", "2");
        Assert.Equal("plugins", RunKey.Difference(key, Study.Key));
    }

    [Fact]
    public void TheTablesHoldEveryMovieAndEveryColumn()
    {
        StudyMovie[] movies =
            StudyMovie.Plan([movie.Path, WriteMovie("=b,c.tif", Toys.Voxels), folder["bad.tif"], movie.Path], folder["out"]);
        Analyse(movies[0]);
        pipeline.Get<Bright>().Level = 7;
        pipeline.Add(new Scripted(context => context.Set(context.Get<Events>().WithColumn("own", _ => -0.25))));
        Analyse(movies[1]);
        var notes = new List<string>();
        StudyTables.Write(folder["out"], [new(movies[0], null), new(movies[1], null), new(movies[2], "It is \"bad\".")], notes);
        Assert.Contains("mix results of different stages or parameters", Assert.Single(notes));

        Assert.Equal(3, movies.Length);
        Assert.Equal(
            ["movie,id,frame,y,x,kind,strength_sigma,own", "a,1,1,0,2,transient,6,", "a,2,3,1,0,transient,9,",
                "\"'=b,c\",1,3,1,0,transient,9,-0.25"],
            File.ReadAllLines(folder["out/events.csv"]));
        Assert.Equal(
            [("a", "done", "2", ""), ("=b,c", "done", "1", ""), ("bad", "failed", "", "It is \"bad\".")],
            TableRow.ReadAll(folder["out/summary.csv"])
                .Rows.Select(r => (r.Text("movie"), r.Text("status"), r.Text("events"), r.Text("error"))));
    }

    [Fact]
    public void RunningSomeMoviesAgainKeepsTheOthersInTheTables()
    {
        StudyMovie[] movies = StudyMovie.Plan([.. "abcd".Select(name => WriteMovie($"{name}.tif", Toys.Voxels))], folder["out"]);
        Array.ForEach(movies, Analyse);
        string Listed(params int[] run)
        {
            StudyTables.Write(folder["out"], [.. run.Select(index => new MovieOutcome(movies[index], null))], []);
            return string.Concat(TableRow.ReadAll(folder["out/summary.csv"]).Rows.Select(row => row.Text("movie")));
        }

        Assert.Equal("cab", Listed(2, 0, 1));
        Assert.Equal("cabd", Listed(3, 1));
        Assert.Equal(8, TableRow.ReadAll(folder["out/events.csv"]).Rows.Count);
        Directory.Delete(movies[0].Folder, recursive: true);
        Assert.Equal("cbd", Listed(1));
    }

    [Fact]
    public void TheTablesDoNotReplaceAUsersFile()
    {
        folder.Write("out/summary.csv", "mouse,weight\n");
        Assert.Throws<InputException>(() => StudyTables.Write(folder["out"], [], []));
        Assert.Equal("mouse,weight\n", File.ReadAllText(folder["out/summary.csv"]));
    }

    private void Analyse(StudyMovie which)
    {
        using StudyInput input = Study.Open(which);
        Study.Analyse(which, input, null);
    }

    private string WriteMovie(string name, float[] voxels, int frames = 4, int height = 2)
    {
        int area = voxels.Length / frames;
        using FileStream file = File.Create(folder[name]);
        using var tiff = new TiffStackWriter(
            file,
            frames,
            height,
            area / height,
            TiffStackWriter.Float32,
            new Calibration(0.2, 2));
        for (int frame = 0; frame < frames; frame++)
        {
            tiff.Write(voxels.AsSpan(frame * area, area));
        }

        return folder[name];
    }
}
