namespace AstroBeats.Plugins;

[Stage("Takes out bands of light along rows or columns, and leaves out torn lines and a registered movie's wrapped border.")]
[Uses<Artefacts>]
[Makes<Movie>]
[Makes<Artefacts>]
public sealed class LineRepair : IStage
{
    // The counts differ, so that most of the frames that show the fits' scatter are not in the resting image.
    private const int RestingFrames = 31;
    private const int SampledFrames = 40;
    private const int SmallestSide = 32;

    [Parameter("In a field narrower than this, one event can light a whole line, so no light is taken out.", Min = 0)]
    public Distance MinField { get; set; } = Distance.Microns(25);

    [Parameter("A wrapped border shows only where a dendrite crosses it, so it is left out this long before and after.", Min = 0)]
    public Duration BorderTime { get; set; } = Duration.Seconds(3);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Artefacts earlier = context.Find<Artefacts>() ?? new([]);
        int side = Math.Min(movie.Height, movie.Width);
        if (side < SmallestSide)
        {
            context.Set(movie);
            context.Set(earlier);
            return;
        }

        var blind = new BlindSpots(movie, earlier);
        float[] resting = Projection.Median(context, movie, blind.SpreadFrames(RestingFrames));
        var scene = new Scene(resting, movie.Field, blind.InView(1), TypicalNoise(movie));
        LineModel[] models = Models(context, movie, scene, blind.SpreadFrames(SampledFrames));
        bool findsLight = side >= context.Calibration.Pixels(MinField);
        var faults = new FrameFaults[movie.Frames];
        context.For(movie.Frames, frame =>
        {
            using Scratch pixels = Read(movie, frame);
            faults[frame] = FrameFaults.Find(pixels.Span, scene, models, findsLight);
        });

        DropLoneSuspicions(faults);
        List<Artefact> found = new LineArtefacts(movie, faults, blind).List(context.Calibration.WholeFrames(BorderTime));
        context.Set(found.Count > 0 ? new LineRepairedMovie(movie, scene, faults) : movie);
        context.Set(new Artefacts([.. earlier, .. found]));
    }

    // Bands that are on one frame are on the next too, where an event or a dendrite may leave less background to show them.
    private static void DropLoneSuspicions(FrameFaults[] faults)
    {
        for (int axis = 0; axis < 2; axis++)
        {
            foreach (var (start, end) in Runs.Where(faults.Length, frame => faults[frame].Light[axis] is not null, gap: 1))
            {
                bool isSure = 2 * faults[start..end].Count(fault => fault.Light[axis]?.IsSure == true) >= end - start;
                for (int frame = start; frame < end && !isSure; frame++)
                {
                    faults[frame].Light[axis] = null;
                }
            }
        }
    }

    private static LineModel[] Models(StageContext context, Movie movie, Scene scene, int[] frames)
    {
        LineSums[][] sample = context.Map(frames, frame =>
        {
            using Scratch pixels = Read(movie, frame);
            return LineSums.Of(pixels.Span, scene);
        });

        using var image = new Scratch(scene.Field.Area);
        image.Span.Fill(1);
        LineSums[] ones = LineSums.Of(image.Span, scene, floor: 0);
        LineSums[] structure = LineSums.Of(scene.Structure, scene, floor: 0);
        LineSums[] resting = LineSums.Of(scene.Resting, scene);
        LineModel Model(int axis) =>
            new(ones[axis], structure[axis], resting[axis], Array.ConvertAll(sample, sums => sums[axis]));
        return [Model(0), Model(1)];
    }

    private static float TypicalNoise(Movie movie)
    {
        const int Frames = 16;
        var row = new Region(movie.Height / 2, 0, 1, movie.Width);
        using var clip = new Clip(movie, new Box(movie.Frames / 2, Frames, row).Intersect(movie.Bounds));
        return clip.Noise([.. Enumerable.Range(0, movie.Width)]);
    }

    private static Scratch Read(Movie movie, int frame)
    {
        var pixels = new Scratch(movie.Field.Area);
        movie.Read(frame, movie.Field, pixels.Span);
        return pixels;
    }
}
