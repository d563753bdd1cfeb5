using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>An event to add to a real movie, at one of the amplitude levels.</summary>
internal sealed record Probe(Flash Flash, int Level, TrueEvent Truth);

/// <summary>Adds events like the movie's own to it: on the dendrites, and clear of its events and of each other.</summary>
internal sealed class Injector
{
    public const int Levels = 8;

    private const int AttemptsPerProbe = 30;
    private const int EventsForTypical = 5;
    private const int SampledPatches = 50;

    // A typical synaptic event, which stands in when the movie has too few of its own.
    private const double UsualAreaSquareMicrons = 1.1;
    private const double UsualDecaySeconds = 0.2;
    private const double RiseOverDecay = 0.4;

    // A movie of ΔF/F0 is −1 in the dark.
    private const double RelativeDarkLevel = -1;
    private const double RoundAmplitude = 0.01;

    private readonly Random random = RandomDraws.Stream(0, 6);
    private readonly Run run;
    private readonly Movie movie;
    private readonly int[] places;
    private readonly double sigma;
    private readonly double decay;
    private readonly double outlineMean;
    private readonly double darkLevel;
    private readonly double? lowestAmplitude;
    private int planned;

    public Injector(Run run)
    {
        this.run = run;
        movie = run.Recording.Movie;
        Calibration scale = run.Recording.Calibration;
        DendriteMask? mask = run.Result.Dendrites is { Area: > 0 } found ? found : null;
        places = [.. Enumerable.Range(0, movie.Field.Area).Where(pixel => mask?.Pixels[pixel] ?? true)];

        // A quarter-peak outline has an area of 2π ln 4 σ².
        double area = Typical(EventColumns.Area, UsualAreaSquareMicrons);
        sigma = Math.Max(1, Math.Sqrt(area / (Math.Tau * Math.Log(4))) / scale.PixelSize);
        outlineMean = MeanOverOutline(sigma);
        decay = Math.Max(0.5, Typical(EventColumns.Decay, UsualDecaySeconds) * scale.FrameRate);
        var usual = new Tolerance();
        Tolerance = new Tolerance(Math.Max(usual.Pixels, 2 * sigma), Math.Max(usual.Frames, decay));

        Patch[] patches = [.. Enumerable.Range(0, SampledPatches).Select(_ => PatchAt(Anywhere()))];
        double noise = Sample.Of(patches.Select(patch => patch.Noise()).Where(value => value > 0)).Median;
        double level = Sample.Of(patches.Select(patch => patch.RestingLevel())).Median;
        darkLevel = DarkLevel(run.Result.Camera, level, noise);

        // The levels double, from the round amplitude (a power of two times 1%) whose peak is about a third of the noise.
        double rest = level - darkLevel;
        double doublings = Math.Round(Math.Log2(outlineMean * noise / 3 / rest / RoundAmplitude));
        lowestAmplitude = rest > noise / 2 ? RoundAmplitude * Math.Pow(2, doublings) : null;
    }

    public Tolerance Tolerance { get; }

    /// <summary>Up to <paramref name="count"/> events, as many as fit. Each call gives others.</summary>
    public List<Probe> Plan(int count)
    {
        var probes = new List<Probe>();
        for (int attempt = 0; attempt < AttemptsPerProbe * count && probes.Count < count; attempt++)
        {
            Voxel at = Anywhere();
            float[] course = TimeCourse.Sample(RiseOverDecay * decay, decay, random.NextDouble());
            var flash = new Flash(new Place(at.Y, at.X), at.Frame - Array.IndexOf(course, 1), course, sigma);

            // Added events stay sparse, or they would raise the baseline and the noise that the pipeline estimates.
            if (flash.Onset >= 1 && IsClear(at) && !probes.Exists(other => AreNear(other.Truth.Voxel, at, 3))
                && Scale(flash, at) is { } probe)
            {
                probes.Add(probe);
            }
        }

        return probes;
    }

    public Movie Inject(IEnumerable<Probe> probes) =>
        new InjectedMovie(movie, new FlashList(probes.Select(probe => probe.Flash)));

    // As a share of the peak. It tends to 0.75 / ln 4, but a small outline has too few pixels for that to hold.
    private static double MeanOverOutline(double sigma)
    {
        var flash = new Flash(default, 0, [1], sigma);
        float[] pixels = new float[flash.Bounds.Region.Area];
        flash.AddTo(0, flash.Bounds.Region, pixels);
        return pixels.Where(value => value >= FlashTruth.OutlineLevel).Average();
    }

    // An offset that the user gave stands. Otherwise a movie that rests at 0 with a noise under 1 is ΔF/F0 already.
    private static double DarkLevel(CameraModel? camera, double level, double noise)
    {
        bool isRelative = noise < 1 && Math.Abs(level) < Math.Min(0.5, 2 * noise);
        return isRelative && camera?.Source != OffsetSource.Given ? RelativeDarkLevel : camera?.Offset ?? 0;
    }

    private double Typical(string column, double fallback) =>
        Sample.Of(run.Result.Events.Select(transient => transient[column])) is { Count: >= EventsForTypical, Median: > 0 } sample
            ? sample.Median
            : fallback;

    private Voxel Anywhere()
    {
        int margin = Math.Min((int)Math.Ceiling(2 * decay), movie.Frames / 3);
        int frame = random.Next(margin, movie.Frames - margin);
        int pixel = random.Pick(places);
        Shift shift = run.Result.Drift?[frame] ?? default;
        return new Voxel(
            frame,
            Math.Clamp((int)Math.Round((pixel / movie.Width) + shift.Y), 0, movie.Height - 1),
            Math.Clamp((int)Math.Round((pixel % movie.Width) + shift.X), 0, movie.Width - 1));
    }

    private Patch PatchAt(Voxel at) => new(movie, at, (int)Math.Clamp(8 * decay, 15, 200), (int)Math.Round(1.5 * sigma));

    private bool AreNear(Voxel a, Voxel b, double times) =>
        Math.Abs(a.Frame - b.Frame) <= times * Tolerance.Frames && double.Hypot(a.Y - b.Y, a.X - b.X) <= times * Tolerance.Pixels;

    // Rates already leave out the time in which nothing can be seen, so events are added only where they could be.
    private bool IsClear(Voxel at)
    {
        MovieResult result = run.Result;
        Voxel place = result.Facts.Reference.FromOriginal(at);
        int reach = (int)Tolerance.Frames;
        bool IsHidden(Voxel voxel) =>
            result.ActionPotentials.Hides(voxel) || result.Facts.Artefacts.LeftOut.Any(box => box.Contains(voxel));
        return !Enumerable.Range(at.Frame - reach, (2 * reach) + 1).Any(frame => IsHidden(place with { Frame = frame }))
            && !result.Events.Any(transient => AreNear(transient.Peak, at, 2));
    }

    private Probe? Scale(Flash flash, Voxel at)
    {
        Patch patch = PatchAt(at);
        int level = planned % Levels;
        double noise = patch.Noise();
        double amplitude = (lowestAmplitude ?? double.NaN) * (1 << level);
        double peak = lowestAmplitude is null
            ? noise * (1 << level) / 4
            : amplitude * (patch.RestingLevel() - darkLevel) / outlineMean;
        return noise > 0 && peak > 0
            ? new Probe(flash with { Scale = peak }, level,
                new($"{++planned}", at.Frame, at.Y, at.X) { Amplitude = amplitude, Snr = peak / noise })
            : null;
    }

    private sealed class InjectedMovie(Movie movie, FlashList flashes) : Movie(movie.Frames, movie.Height, movie.Width)
    {
        public override void Read(int frame, Region region, Span<float> pixels)
        {
            movie.Read(frame, region, pixels);
            flashes.AddTo(frame, region, pixels);
        }
    }
}
