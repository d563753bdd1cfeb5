namespace AstroBeats.Engine.Tests.Running;

public class RecordingTests
{
    [Theory]
    [InlineData(0.3, 0.11, 0.3, "--pixel-size", null)]
    [InlineData(null, 0.11, 0.11, "the header", null)]
    [InlineData(null, null, 0.16, "assumed", "gives no pixel size")]
    [InlineData(null, 1.0, 0.16, "assumed", "placeholder")]
    [InlineData(null, 352.8, 0.16, "assumed", "352.8 µm looks like a placeholder")]
    public void AFlagBeatsMetadataWhichBeatsAnAssumption(
        double? given,
        double? stated,
        double size,
        string source,
        string? warning)
    {
        var info = new MovieInfo("TIFF", "uint16") { PixelSize = stated, PixelSizeSource = "the header", FrameRate = 25 };
        var warnings = new List<string>();
        var scale = CalibrationChoice.Decide(info, new RecordingOptions { PixelSize = given }, warnings);

        Assert.Equal((size, source, 25), (scale.PixelSize, scale.PixelSizeSource, scale.FrameRate));
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, text => Assert.Contains(warning, text));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void AnImpossibleFrameRateIsRefused(double rate) => Assert.Contains("--frame-rate", Assert.Throws<UsageException>(() =>
        CalibrationChoice.Decide(new MovieInfo("TIFF", "uint16"), new RecordingOptions { FrameRate = rate }, [])).Message);

    [Fact]
    public void MissingValuesBecomeThePixelsUsualOne()
    {
        // The pixels: whole; missing once; missing on most frames; never there.
        const float N = float.NaN;
        float[] voxels = [1, 10, N, N, 2, 20, N, N, 3, float.PositiveInfinity, 70, N, 4, 20, N, N, 5, 30, 70, N];
        var warnings = new List<string>();
        var movie = new FilledMovie(Movie.FromArray(voxels, 5, 2, 2), "a.tif", warnings);

        Assert.Equal([1, 10, 70, 20, 2, 20, 70, 20, 3, 20, 70, 20, 4, 20, 70, 20, 5, 30, 70, 20], movie.Read(movie.Bounds));
        Assert.Equal([20, 20], movie.Read(new Box(2, 1, new Region(0, 1, 2, 1))));
        Assert.Contains("2 of 4 pixels", Assert.Single(warnings));
    }

    [Fact]
    public void AMovieWithNoValueAtAllIsRefused() => Assert.Contains("a.tif", Assert.Throws<InputException>(() =>
        new FilledMovie(Movie.FromArray([float.NaN, float.NaN, float.NaN], 3, 1, 1), "a.tif", [])).Message);
}
