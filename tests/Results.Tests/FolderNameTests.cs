using AstroBeats.Engine;

namespace AstroBeats.Results.Tests;

public sealed class FolderNameTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    private string[] Names(params string[] movies) =>
        [.. ResultFolder.ForAll(temp["out"], [.. movies.Select(movie => temp[movie])]).Select(Path.GetFileName)];

    private string Analyse(string movie, int brightness, string folder = null)
    {
        using Recording recording = Made.Saved(temp[movie], Made.Movie(3, 4, 4, _ => brightness));
        folder ??= Names(movie)[0];
        ResultWriter.Write(Made.Run(recording), temp[$"out/{folder}"], Outputs.Events);
        return folder;
    }

    [Theory]
    [InlineData("a/cell 1 é.tif", "cell 1 é")]
    [InlineData("a/cell.ome.tif", "cell.ome")]
    [InlineData("day.1/", "day.1")]
    [InlineData("day.1/img_*.tif", "img")]
    [InlineData("day.1/*.tif", "day.1")]
    [InlineData("a/...tif", "movie")]
    public void AFolderIsNamedAfterItsMovie(string movie, string expected)
    {
        Directory.CreateDirectory(temp["day.1"]);
        Assert.Equal([expected], Names(movie));
    }

    [Fact]
    public void MoviesOfOneNameGetFoldersOfTheirOwn()
    {
        Assert.Equal(["a_cell", "b_Cell", "other"], Names("a/cell.tif", "b/Cell.tif", "a/other.tif"));
        Assert.Equal(["cell_tif", "cell_h5"], Names("a/cell.tif", "a/cell.h5"));
        string[] names = Names("x/a/cell.tif", "y/a/cell.tif", "a_cell.tif", "z/cell.tif");
        Assert.Equal(4, names.Distinct().Count());
    }

    [Fact]
    public void ALaterRunFindsItsOwnResultAndNoOther()
    {
        Assert.Equal(["cell", "b_cell", "cell", "b_cell"],
            [Analyse("a/cell.tif", 1), Analyse("b/cell.tif", 1), Analyse("a/cell.tif", 2), Analyse("b/cell.tif", 1)]);
        Assert.Equal(["b_cell", "cell"], Names("b/cell.tif", "a/cell.tif"));
        Assert.Contains("result of another movie", Assert.Throws<InputException>(() => Analyse("c/cell.tif", 3, "cell")).Message);
        Directory.Move(temp["a"], temp["moved"]);
        Directory.CreateSymbolicLink(temp["alias"], temp["b"]);
        Assert.Equal(["cell"], Names("moved/cell.tif"));
        Assert.Equal(["c_cell"], Names("c/cell.tif"));
        Assert.Equal("b_cell", Analyse("alias/cell.tif", 1, "b_cell"));
    }
}
