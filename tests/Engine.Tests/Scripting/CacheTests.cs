using AstroBeats.Scripting;

namespace AstroBeats.Engine.Tests.Scripting;

public class CacheTests : Workshop
{
    private const string Plain = "Pipeline.Add(new Dbscan { Threshold = 3 });";

    [Fact]
    public void ARecipeIsCompiledAgainOnlyWhenSomethingItLoadsChanges()
    {
        Folder.Write("parts/middle.csx", "#load \"level.csx\"");
        string Threshold(int level)
        {
            Folder.Write("parts/level.csx", $"float level = {level};");
            return Value(Load("#load \"parts/middle.csx\"\nPipeline.Add(new Dbscan { Threshold = level });"), "Dbscan.Threshold");
        }

        Assert.Equal(("1", "1", 1), (Threshold(1), Threshold(1), Compilations));
        Assert.Equal(("2", 2), (Threshold(2), Compilations));
    }

    [Fact]
    public void OtherPluginsDoNotGetTheCachedRecipe()
    {
        Load(Plain);
        Assert.Throws<RecipeException>(() => new Recipes(PluginCatalog.Load([]), Folder["cache"]).Load(Folder["recipe.csx"]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(int.MaxValue)]
    public void ADamagedEntryIsReplaced(int keptBytes)
    {
        Load(Plain);
        string entry = Assert.Single(Directory.GetFiles(Folder["cache"]));
        byte[] bytes = File.ReadAllBytes(entry);
        bytes[bytes.Length / 3] ^= 1;
        File.WriteAllBytes(entry, [.. bytes.Take(keptBytes)]);
        Assert.Equal(
            ("3", "3", 2),
            (Value(Load(Plain), "Dbscan.Threshold"), Value(Load(Plain), "Dbscan.Threshold"), Compilations));
    }

    [Fact]
    public void ACacheThatCannotBeWrittenIsOnlyMentioned()
    {
        Folder.Write("cache", "a file in the folder's place");
        Assert.Equal("3", Value(Load(Plain), "Dbscan.Threshold"));
        Assert.Contains(Notices, notice => notice.Contains("ASTROBEATS_HOME"));
    }

    [Fact]
    public void ReadersNeverSeePartOfAnEntryThatOthersAreWriting()
    {
        var cache = new ScriptCache(Folder["cache"]);
        CompiledScript Filled(int value) => new([.. Enumerable.Repeat((byte)value, 100_000 + value)], [], [], []);
        cache.TryStore("key", Filled(0));
        Parallel.For(0, 100, new ParallelOptions { MaxDegreeOfParallelism = 4 }, i =>
        {
            Assert.True(cache.TryStore("key", Filled(i)));
            byte[] image = cache.Find("key").Image;
            Assert.Equal((100_000 + image[0], -1), (image.Length, image.AsSpan().IndexOfAnyExcept(image[0])));
        });
        Assert.Single(Directory.GetFiles(Folder["cache"]));
    }
}
