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
    public void AFormatThatNeedsConvertingIsNamed()
    {
        using var box = new Sandbox();

        Outcome outcome = box.Run("info", Repository.Shared("data/formats/nikon_cluster.nd2"), "--json");

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches("Nikon ND2.*bfconvert", outcome.Error);
    }
}
