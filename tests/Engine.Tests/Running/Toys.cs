namespace AstroBeats.Engine.Tests.Running;

public enum Flavour
{
    Plain,
    Spicy,
}

/// <summary>Detects each voxel at or above a level.</summary>
[Makes<Detections>]
public sealed class Bright : IStage
{
    [Parameter("The level.", Unit = "σ", Min = 0.1, Max = 100)]
    public float Level { get; set; } = 5;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        context.Set(new Detections(
            from frame in Enumerable.Range(0, movie.Frames)
            from pixel in movie.ReadFrame(frame).Index()
            where pixel.Item >= Level
            let peak = new Voxel(frame, pixel.Index / movie.Width, pixel.Index % movie.Width)
            select new Detection(peak, pixel.Item, new[] { peak })));
    }
}

[Needs<Detections>, Makes<Events>]
public sealed class Shape : IStage
{
    [Parameter("A count.", Min = 1)]
    public int Count { get; set; } = 1;

    [Parameter("A share.")]
    public double Share { get; set; } = 0.5;

    [Parameter("A switch.")]
    public bool Flag { get; set; }

    [Parameter("A choice.")]
    public Flavour Flavour { get; set; }

    [Parameter("A length.", Min = 0)]
    public Distance Radius { get; set; } = Distance.Pixels(2);

    [Parameter("A time.")]
    public Duration Length { get; set; } = Duration.Seconds(1);

    [Parameter("A file.", IsPath = true)]
    public string File { get; set; } = "";

    public void Run(StageContext context) =>
        context.Set(new Events(context.Get<Detections>().Select(d => Transient.From(d, d.Voxels))));
}

/// <summary>Does what a test tells it to, in place of a stage that passes events on.</summary>
[Needs<Events>, Makes<Events>]
public sealed class Scripted(Action<StageContext> action) : IStage
{
    public void Run(StageContext context) => action(context);
}

public static class Toys
{
    /// <summary>Four frames of 2×3 pixels, with a 6 at (1, 0, 2) and a 9 at (3, 1, 0).</summary>
    public static float[] Voxels => [0, 0, 0, 0, 0, 0, 0, 0, 6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9, 0, 0];

    public static Pipeline Pipeline(params IStage[] more) => [new Bright(), new Shape(), .. more];

    internal static Runner Runner() => new(Recording.Of(Movie.FromArray(Voxels, 4, 2, 3), new Calibration(0.2, 2)));
}
