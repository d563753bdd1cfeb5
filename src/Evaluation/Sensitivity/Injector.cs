using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>An event to add to a real movie, at one of the amplitude levels.</summary>
internal sealed record Probe(Flash Flash, int Level, TrueEvent Truth);

/// <summary>Adds events like the movie's own to it: on the dendrites, and clear of its events and of each other.</summary>
internal sealed class Injector
{
    public const int Levels = 8;

    private const int AttemptsPerProbe = 30, EventsForTypical = 5;

    private readonly Random random = RandomDraws.Stream(0, 6);
    private readonly Run run;
    private readonly Movie movie;
    private readonly int[] places;
    private readonly double sigma, decay, outlineMean, darkLevel;
    private readonly double? lowestAmplitude;
    private int planned;

    public Injector(Run run, Pipeline pipeline)
    {
        (this.run, movie) = (run, run.Recording.Movie);
        Calibration scale = run.Recording.Calibration;
        DendriteMask? mask = run.Result.Dendrites is { Area: > 0 } found ? found : null;
        places = [.. Enumerable.Range(0, movie.Field.Area).Where(pixel => mask?.Pixels[pixel] ?? true)];

        // A quarter-peak outline has an area of 2π ln 4 σ². With too few events to go by, a typical synaptic one stands in.
        sigma = Math.Max(1, Math.Sqrt(Typical("area_um2", 1.1) / (Math.Tau * Math.Log(4))) / scale.PixelSize);
        outlineMean = MeanOverOutline(sigma);
        decay = Math.Max(0.5, Typical(FlashTruth.Decay, 0.2) * scale.FrameRate);
        Tolerance = new Tolerance(Math.Max(6, 2 * sigma), Math.Max(6, decay));

        Patch[] patches = [.. Enumerable.Range(0, 50).Select(_ => PatchAt(Anywhere()))];
        double noise = Sample.Of(patches.Select(patch => patch.Noise()).Where(value => value > 0)).Median;
        double level = Sample.Of(patches.Select(patch => patch.RestingLevel())).Median;
        bool isRelative = Setting(pipeline, "Input")?.ToString() switch
        {
            "DeltaFOverF" => true,
            "Counts" => false,
            _ => noise < 1 && Math.Abs(level) < Math.Min(0.5, 2 * noise),
        };
        darkLevel = isRelative ? -1 : Setting(pipeline, "CameraOffset") as double? ?? 0;

        // The levels double, from the round amplitude (a power of two times 1%) whose peak is about a third of the noise.
        double rest = level - darkLevel;
        lowestAmplitude = rest > noise / 2 ? 0.01 * Math.Pow(2, Math.Round(Math.Log2(outlineMean * noise / 3 / rest / 0.01))) : null;
    }

    public Tolerance Tolerance { get; }

    /// <summary>Up to <paramref name="count"/> events, as many as fit. Each call gives others.</summary>
    public List<Probe> Plan(int count)
    {
        var probes = new List<Probe>();
        for (int attempt = 0; attempt < AttemptsPerProbe * count && probes.Count < count; attempt++)
        {
            Voxel at = Anywhere();
            float[] course = TimeCourse.Sample(0.4 * decay, decay, random.NextDouble());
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

    public Movie Inject(IEnumerable<Probe> probes) => new InjectedMovie(movie, new FlashList(probes.Select(probe => probe.Flash)));

    // As a share of the peak. It tends to 0.75 / ln 4, but a small outline has too few pixels for that to hold.
    private static double MeanOverOutline(double sigma)
    {
        var flash = new Flash(default, 0, [1], sigma);
        float[] pixels = new float[flash.Bounds.Region.Area];
        flash.AddTo(0, flash.Bounds.Region, pixels);
        return pixels.Where(value => value >= FlashTruth.OutlineLevel).Average();
    }

    private static object? Setting(Pipeline pipeline, string name) => pipeline
        .SelectMany(stage =>
            StageDescriptor.Of(stage).Parameters.Where(parameter => parameter.Name == name).Select(p => p.GetValue(stage)))
        .LastOrDefault();

    private double Typical(string column, double fallback) =>
        Sample.Of(run.Result.Events.Select(transient => transient[column])) is { Count: >= EventsForTypical, Median: > 0 } sample
            ? sample.Median
            : fallback;

    private Voxel Anywhere()
    {
        int margin = Math.Min((int)Math.Ceiling(2 * decay), movie.Frames / 3), frame = random.Next(margin, movie.Frames - margin);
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

    private bool IsClear(Voxel at) =>
        !run.Result.ActionPotentials.Any(
            spike => at.Frame >= spike.FirstFrame - Tolerance.Frames && at.Frame <= spike.LastFrame + Tolerance.Frames)
        && !run.Result.Events.Any(transient => AreNear(transient.Peak, at, 2));

    private Probe? Scale(Flash flash, Voxel at)
    {
        Patch patch = PatchAt(at);
        int level = planned % Levels;
        double noise = patch.Noise(), amplitude = (lowestAmplitude ?? double.NaN) * (1 << level);
        double peak = lowestAmplitude is null ? noise * (1 << level) / 4 : amplitude * (patch.RestingLevel() - darkLevel) / outlineMean;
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
