namespace AstroBeats.Tui.Tests;

internal static class Movies
{
    /// <summary>
    /// Well apart, on one dendrite: four bright events, and at frame 68 a dim one that the paper's settings miss.
    /// </summary>
    public static readonly (Voxel Peak, int Counts)[] Planted =
        [(new(12, 32, 14), 400), (new(26, 32, 50), 500), (new(40, 32, 30), 600), (new(54, 32, 14), 700), (new(68, 32, 44), 75)];

    public static string Write(TempFolder folder, string name = "cell.tif", (Voxel Peak, int Counts)[] planted = null)
    {
        const int Frames = 84, Side = 64;
        var random = new Random(5);
        DiskFile.Write(folder[name], stream =>
        {
            using var tiff = new TiffStackWriter(stream, Frames, Side, Side, TiffStackWriter.UInt16, new Calibration(0.16, 10));
            for (int frame = 0; frame < Frames; frame++)
            {
                ushort[] pixels = new ushort[Side * Side];
                for (int index = 0; index < pixels.Length; index++)
                {
                    int y = index / Side, x = index % Side;
                    double events = (planted ?? Planted).Where(one => frame >= one.Peak.Frame).Sum(one => one.Counts
                        * Math.Exp((one.Peak.Frame - frame) / 2.0)
                        * Math.Exp(-Math.Pow(double.Hypot(y - one.Peak.Y, x - one.Peak.X) / 2, 2) / 2));
                    double noise = 40 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);
                    pixels[index] = (ushort)(200 + (300 * Math.Exp(-Math.Pow((y - 32) / 2.0, 2) / 2)) + events + noise);
                }

                tiff.Write(pixels);
            }
        });
        return folder[name];
    }

    /// <summary>What `run` does with a movie and a recipe.</summary>
    public static Result Analyse(TempFolder folder, string recipe, bool write = false)
    {
        using var recording = Recording.Open(folder["cell.tif"], new RecordingOptions(), []);
        Run run = new Runner(recording).Run(Sitting.Load(folder, recipe));
        if (write)
        {
            ResultWriter.Write(run, folder["out/cell"], Sitting.OptionsIn(folder).Outputs);
        }

        return run.Result;
    }

    public static string[] Describe(Events events) =>
        [.. events.Select(e => $"{e.Peak} {e.Kind} {string.Join(' ', e.Values)} {string.Join(' ', e.Voxels.ToArray())}")];
}
