namespace AstroBeats.Studies;

/// <summary>
/// Runs a pipeline's shipped stages and the writers on a tiny movie, on a spare thread, and throws it all away. Their code is
/// then compiled alongside the real run's parallel work, instead of holding up every thread as each step begins.
/// </summary>
internal static class Rehearsal
{
    private const int Frames = 32;
    private const int Side = 64;
    private static int started;

    /// <summary>Does nothing after the first call, as the code is compiled by then.</summary>
    public static void Start(Pipeline pipeline)
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            Pipeline copy = pipeline.Clone();
            new Thread(() => Run(copy)) { IsBackground = true }.Start();
        }
    }

    private static void Run(Pipeline pipeline)
    {
        try
        {
            // Anyone else's stage may print or write files, and must run only on the user's movie.
            pipeline.Stages.RemoveAll(stage => StageState.Files(stage).Any()
                || Path.GetDirectoryName(StageDescriptor.Of(stage).Plugin?.Location) != Installation.ShippedPlugins);
            Run run = new Runner(Recording.Of(Scene(), new Calibration(0.16, 10)), threads: 1).Execute(pipeline, null, default);
            var subject = new Reports.Subject("", run.Result, run.Recording.Movie, default);
            OutputFiles.Choose(subject, run, Outputs.Events | Outputs.Labels, null, [])
                .ForEach(file => file.Write(new MemoryStream()));
            RunRecordWriter.Write(new MemoryStream(), run.Result.Record);
        }
        catch (Exception)
        {
            // A stage may lack a product of one that was left out. Any real fault shows in the real run, with its message.
        }
    }

    // Two crossing dendrites, noise, and one flash.
    private static Movie Scene()
    {
        float[] voxels = new float[Frames * Side * Side];
        uint noise = 1;
        for (int i = 0; i < voxels.Length; i++)
        {
            int age = (i / (Side * Side)) - (Frames / 2);
            int y = (i / Side % Side) - (Side / 2);
            int x = (i % Side) - (Side / 2);
            noise = (noise * 1664525) + 1013904223;
            float flash = age is >= 0 and < 6 && (y * y) + (x * x) < 16 ? 400 >> age : 0;
            voxels[i] = 100 + (y is >= -1 and <= 1 || x is >= -1 and <= 1 ? 200 : 0) + (noise >> 28) + flash;
        }

        return Movie.FromArray(voxels, Frames, Side, Side);
    }
}
