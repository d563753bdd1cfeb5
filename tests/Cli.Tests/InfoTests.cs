using System.Globalization;
using System.Text.Json;

namespace AstroBeats.Cli.Tests;

public sealed class InfoTests
{
    [SkippableFact]
    public void EveryRealFileHasTheShapeAndMeanThatOtherReadersFind()
    {
        using var box = new Sandbox();
        string[][] rows = [.. File.ReadLines(Repository.Shared("data/expected.tsv")).Skip(1).Select(line => line.Split('\t'))];

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var info =
                JsonElement.Parse(box.Run("info", Repository.Shared($"data/{row[0]}"), "--json", "--stats").Succeeded().Output);
            Assert.Equal(
                row[1..5], new[] { "frames", "height", "width", "channels" }.Select(key => info.GetProperty(key).GetRawText()));
            Assert.Equal(double.Parse(row[5], CultureInfo.InvariantCulture), info.GetProperty("mean").GetDouble(), 1e-4);
        });
    }

    [SkippableFact]
    public void ItSaysWhatWasUnderstoodAndWarnsOfWhatWasAssumed()
    {
        using var box = new Sandbox();
        box.Environment["LC_ALL"] = "de_DE.UTF-8";

        Outcome outcome =
            box.Run("info", Repository.Shared("data/formats/imagej_hyperstack_2ch.tif"), "--frames", "1:4").Succeeded();

        Assert.Contains("5 frames × 2 channels, from the ImageJ header", outcome.Output);
        Assert.Matches(@"frames +3 .*\n(.*\n)*pixel size +0\.52851 µm \(ImageJ resolution\)", outcome.Output);
        Assert.Contains("Choose with --channel", outcome.Error);
        Assert.Contains("--frame-rate", outcome.Error);
    }

    [SkippableFact]
    public void EveryVendorFileAndDialectIsReadAsItsMakerDefinesIt()
    {
        using var box = new Sandbox();
        string[][] table = [.. File.ReadLines(Repository.Shared("data/expected-vendor.tsv")).Select(line => line.Split('\t'))];

        Assert.All(table[1..], row =>
        {
            string path = Repository.Shared($"data/{row[0]}");
            string[] flags = row[1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            JsonElement Info(params string[] more) =>
                JsonElement.Parse(box.Run(["info", path, "--json", "--stats", .. flags, .. more]).Succeeded().Output);
            JsonElement info = Info();
            foreach (
                var (column, cell) in table[0].Zip(row).Skip(2).Where(pair => pair is { First: not "basis", Second: not "" }))
            {
                double found = column == "mean_over_planes"
                    ? Enumerable.Range(0, info.GetProperty("planes").GetInt32())
                        .Average(plane => Info("--plane", $"{plane}").GetProperty("mean").GetDouble())
                    : info.GetProperty(column).GetDouble();
                double tolerance = column == "frame_rate_hz" ? 0.003 : 0.00005;
                double expected = double.Parse(cell, CultureInfo.InvariantCulture);
                Assert.True(Math.Abs((found / expected) - 1) <= tolerance, $"{row[0]}: {column} is {found}, not {expected}.");
            }
        });
    }

    [SkippableFact]
    public void ARealArrayWithTimeLastIsAWarning()
    {
        using var box = new Sandbox();

        Assert.Contains("--axes YXT", box.Run("info", Repository.Shared("data/dialects/sima_yxt.h5")).Succeeded().Error);
    }

    [SkippableTheory]
    [InlineData("tiles_time_z.czi", "Zeiss CZI mosaic.*bfconvert")]
    [InlineData("LeicaLASX_wavelength-sweep_example.lif", "Leica spectral scan.*bfconvert")]
    public void AVariantThatNeedsConvertingIsNamed(string name, string expected)
    {
        using var box = new Sandbox();

        Outcome outcome = box.Run("info", Repository.Shared($"data/vendor/{name}"), "--json");

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches(expected, outcome.Error);
    }

    [Fact]
    public void AVideoWithoutFfmpegSaysWhatToInstall()
    {
        using var box = new Sandbox();
        File.WriteAllText(box["movie.avi"], "RIFF\0\0\0\0AVI LIST");
        box.Environment["PATH"] = box.Folder;

        Assert.Contains("Install ffmpeg", box.Run("info", "movie.avi").Error);
    }
}
