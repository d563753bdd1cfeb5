using System.Runtime.CompilerServices;
using AstroBeats.Engine;

namespace AstroBeats.Evaluation.Tests;

/// <summary>The movie less a level, as a signal map. It counts its runs and the voxels read from it.</summary>
[Stage("Subtracts a level."), Makes<SignalMap>]
public sealed class Subtract : IStage
{
    private readonly object identity = new();

    // Kept outside the stage, because its copies get arrays of their own and a changed array counts as an edit.
    public long[] RunsAndVoxels => Counters.Of(identity);

    [Parameter("The level.", Min = 0)]
    public float Level { get; set; }

    public void Run(StageContext context)
    {
        RunsAndVoxels[0]++;
        context.Set<SignalMap>(new Map(context.Get<Movie>(), this));
    }

    private sealed class Map(Movie movie, Subtract stage) : SignalMap(movie)
    {
        private readonly Movie source = movie;

        public override void Read(int frame, Region region, Span<float> pixels)
        {
            Interlocked.Add(ref stage.RunsAndVoxels[1], region.Area);
            source.Read(frame, region, pixels);
            Imaging.Rows.Scale(pixels, 1, -stage.Level, pixels[..region.Area]);
        }
    }
}

/// <summary>Every voxel above a threshold is an event.</summary>
[Stage("Finds bright voxels."), Needs<SignalMap>, Makes<Events>]
public sealed class Bright : IStage
{
    [Parameter("The threshold. 13 fails.", Min = 0, Max = 1000)]
    public float Threshold { get; set; } = 1;

    [Parameter("Unused.")]
    public Distance Reach { get; set; } = Distance.Microns(1);

    [Parameter("Unused.")]
    public int Count { get; set; } = 2;

    [Parameter("Unused.")]
    public bool Flag { get; set; }

    [Parameter("As Measurement has it.")]
    public double CameraOffset { get; set; }

    public static Pipeline Recipe(float level = 0, float threshold = 1) =>
        [new Subtract { Level = level }, new Bright { Threshold = threshold }];

    public void Run(StageContext context)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(Threshold, 13);
        SignalMap map = context.Get<SignalMap>();
        context.Set(
            new Events(
                map.Read(map.Bounds)
                    .Index()
                    .Where(voxel => voxel.Item > Threshold)
                    .Select(voxel => new Voxel(
                        voxel.Index / map.Field.Area,
                        voxel.Index / map.Width % map.Height,
                        voxel.Index % map.Width))
                    .Select(at => new Transient(at, new[] { at }))));
    }

    /// <summary>One lit voxel every 20 frames. Those of at least <paramref name="leastTrue"/> are the true events.</summary>
    internal static AnnotatedMovie Movie(string name, float leastTrue, params float[] heights)
    {
        float[] voxels = [.. heights.SelectMany(height => (float[])[height, .. new float[(20 * 4) - 1]])];
        return new(
            name,
            () => Recording.Of(AstroBeats.Movie.FromArray(voxels, 20 * heights.Length, 2, 2), new Calibration(0.16, 10)),
            _ => new GroundTruth(
                [.. heights.Index().Where(h => h.Item >= leastTrue).Select(h => new TrueEvent("", 20 * h.Index, 0, 0))]));
    }
}

internal static class Counters
{
    private static readonly ConditionalWeakTable<object, long[]> Table = [];

    public static long[] Of(object owner) => Table.GetValue(owner, _ => new long[2]);
}
