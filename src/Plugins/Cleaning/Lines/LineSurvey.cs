namespace AstroBeats.Plugins;

/// <summary>Knows the lines of a movie at rest, in pixels or in cells, and finds the faults of its frames.</summary>
internal sealed class LineSurvey
{
    // The counts differ, so that most of the frames that show the fits' scatter are not in the resting image.
    private const int RestingFrames = 31;
    private const int SampledFrames = 40;

    private readonly StageContext context;
    private readonly BinnedMovie movie;
    private readonly BlindSpots blind;
    private readonly bool findsLight;
    private readonly LineModel[] models;

    /// <param name="context">The stage's context.</param>
    /// <param name="movie">The frames.</param>
    /// <param name="blind">What was left out already.</param>
    /// <param name="findsLight">Whether lines are long enough to tell stray light from an event.</param>
    public LineSurvey(StageContext context, BinnedMovie movie, BlindSpots blind, bool findsLight)
    {
        this.context = context;
        this.movie = movie;
        this.blind = blind;
        this.findsLight = findsLight;
        float[] resting = Projection.Median(context, movie, blind.SpreadFrames(RestingFrames));
        Scene = new Scene(resting, movie.Field, blind.InView(movie.Binning), TypicalNoise());
        models = Models(blind.SpreadFrames(SampledFrames));
    }

    public Scene Scene { get; }

    /// <summary>Sets the faults of some frames.</summary>
    public void Examine(int[] frames, FrameFaults[] faults) =>
        context.For(frames.Length, index => faults[frames[index]] = Examine(frames[index]));

    private FrameFaults Examine(int frame)
    {
        using Scratch pixels = Read(frame);
        var found = FrameFaults.Find(pixels.Span, Scene, models, findsLight);
        if (!found.HasLostLines || !blind.Interrupts(frame) || blind.HidesFrame(frame))
        {
            return found;
        }

        // A margin that has drifted out of view has lost the specimen too. Lines are lost only if they stay so with it put back.
        Rows.Add(Scene.Resting, -1, pixels.Span);
        blind.Clear(frame, movie.Field, movie.Binning, pixels.Span);
        Rows.Add(Scene.Resting, 1, pixels.Span);
        return found with { Lost = FrameFaults.Find(pixels.Span, Scene, models, findsLight: false).Lost };
    }

    private LineModel[] Models(int[] frames)
    {
        LineSums[][] sample = context.Map(frames, frame =>
        {
            using Scratch pixels = Read(frame);
            return LineSums.Of(pixels.Span, Scene);
        });
        using var image = new Scratch(Scene.Field.Area);
        image.Span.Fill(1);
        LineSums[] ones = LineSums.Of(image.Span, Scene, floor: 0);
        LineSums[] structure = LineSums.Of(Scene.Structure, Scene, floor: 0);
        LineSums[] resting = LineSums.Of(Scene.Resting, Scene);
        LineModel Model(int axis) =>
            new(ones[axis], structure[axis], resting[axis], Array.ConvertAll(sample, sums => sums[axis]));
        return [Model(0), Model(1)];
    }

    private float TypicalNoise()
    {
        const int Frames = 16;
        var row = new Region(movie.Height / 2, 0, 1, movie.Width);
        using var clip = new Clip(movie, new Box(movie.Frames / 2, Frames, row).Intersect(movie.Bounds));
        return clip.Noise([.. Enumerable.Range(0, movie.Width)]);
    }

    private Scratch Read(int frame)
    {
        var pixels = new Scratch(movie.Field.Area);
        movie.Read(frame, movie.Field, pixels.Span);
        return pixels;
    }
}
