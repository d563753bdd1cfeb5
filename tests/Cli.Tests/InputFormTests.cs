using AstroBeats.Formats.Tests;

namespace AstroBeats.Cli.Tests;

public sealed class InputFormTests
{
    private const int Frames = 60;
    private const int Height = 40;
    private const int Width = 44;
    private static readonly (int Frame, int Y, int X)[] Flashes = [(15, 20, 10), (30, 20, 32), (45, 20, 21)];

    [SkippableFact]
    public void OneMovieInEveryLosslessFormGivesIdenticalEvents()
    {
        using var box = new Sandbox();
        var tables = new Dictionary<string, string>();
        foreach (var (index, forms) in Form.WriteAll(Dendrite(), box.Folder).GroupBy(form => form.Flags).Index())
        {
            string[] flags =
                [.. forms.Key.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--pixel-size", "0.25", "--frame-rate", "10"];
            box.Run(["run", .. forms.Select(form => form.Path), .. flags, "--write", "events", "-o", $"out/{index}"]).Succeeded();
            string[] results =
                [.. Directory.GetDirectories(box[$"out/{index}"]).SelectMany(folder => Directory.GetFiles(folder, "events.csv"))];
            Assert.Equal(forms.Count(), results.Length);
            Array.ForEach(results, path => tables[path] = File.ReadAllText(path));
        }

        string expected = tables.Values.First();
        Assert.All(Flashes, flash => Assert.Matches($@"\n\d+,{flash.Frame},", expected));
        Assert.All(tables, table => Assert.Equal(expected, table.Value));
    }

    private static double Bell(int distance) => Math.Exp(-distance * distance / 12.0);

    // Under 128 throughout, so that the 8-bit forms can hold it too.
    private static Movie Dendrite()
    {
        var random = new Random(1);
        var bounds = new Box(0, Frames, new Region(0, 0, Height, Width));
        float[] voxels = new float[bounds.Volume];
        for (int i = 0; i < voxels.Length; i++)
        {
            var frame = i / (Height * Width);
            var y = i / Width % Height;
            var x = i % Width;
            double glow = Flashes.Where(flash => frame >= flash.Frame)
                .Sum(flash => 50 * Math.Exp((flash.Frame - frame) / 2.0) * Bell(y - flash.Y) * Bell(x - flash.X));
            voxels[i] = (int)(15 + (35 * Bell(y - 20)) + glow + random.Next(6) + random.Next(6));
        }

        return Movie.FromArray(voxels, Frames, Height, Width);
    }
}
