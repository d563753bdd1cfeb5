using AstroBeats.Engine;

namespace AstroBeats.Analysis.Tests;

/// <summary>Runs stages on movies in memory, through the real runner.</summary>
internal static class Harness
{
    public static readonly Calibration Paper = new(0.16, 10);

    public static Movie Draw(int frames, int height, int width, Func<int, int, int, double> value)
    {
        float[] voxels = new float[frames * height * width];
        for (int i = 0; i < voxels.Length; i++)
        {
            voxels[i] = (float)value(i / (height * width), i / width % height, i % width);
        }

        return Movie.FromArray(voxels, frames, height, width);
    }

    public static DendriteMask Mask(int height, int width, Func<int, int, bool> inside) =>
        new([.. Enumerable.Range(0, height * width).Select(i => inside(i / width, i % width))], height, width);

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>Runs the stages, starting from the given products.</summary>
    public static Run Run(
        Movie movie, IEnumerable<IStage> stages, object[] given = null, Calibration calibration = null, int threads = 2)
    {
        var pipeline = new Pipeline();
        foreach (IStage stage in stages)
        {
            pipeline.Add(stage);
        }

        return new Runner(Recording.Of(movie, calibration ?? Paper), threads).Execute(pipeline, null, default, given ?? []);
    }

    /// <summary>Calls code that needs a stage's context.</summary>
    public static T InStage<T>(Func<StageContext, T> body, int threads = 2)
    {
        T result = default;
        Run(Draw(1, 1, 1, (_, _, _) => 0), [new Inline(context => result = body(context))], threads: threads);
        return result;
    }

    private sealed class Inline(Action<StageContext> body) : IStage
    {
        public void Run(StageContext context) => body(context);
    }
}
