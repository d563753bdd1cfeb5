using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// The photon transfer method: shot noise has a variance in proportion to the light, so a line through the variances of pixels
/// against their means reaches zero at the camera's offset. Read noise puts that lower by its variance over the gain.
/// </summary>
internal static class PhotonTransfer
{
    private const int RestingFrames = 15;
    private const int Pairs = 48;
    private const int FewestClasses = 4;

    // A square counts for at most this many times its class's mean, which keeps tears out, and single photons in.
    private const double LargestSquare = 60;

    // A frame's variance is outlying this many deviations from the other frames', as in a flash.
    private const float Outlying = 4;

    // The slope must be this many standard errors above zero.
    private const double Significance = 5;

    // No camera's noise is a smaller share of the image's range than this. Below it there is only rounding.
    private const double Quietest = 0.001;

    // Immerkær's mask (1996), applied to the change between two frames. It passes noise, and nothing as smooth as an image:
    // no flicker, event or motion. It weighs by 1, -2, 1 down and across, and its squares over both frames add up to this.
    private const float MaskSquares = 72;
    private const float MaskCentre = -2;

    /// <param name="context">The stage's context.</param>
    /// <param name="movie">The movie.</param>
    /// <param name="maxError">The largest standard error of the offset, as a share of the specimen's light.</param>
    public static CameraModel Measure(StageContext context, Movie movie, double maxError)
    {
        var blind = new BlindSpots(movie, context.Find<Artefacts>());
        float[] resting = Projection.Median(context, movie, blind.SpreadFrames(RestingFrames));
        var (classes, darkest) = BrightnessClasses.Of(resting, movie.Field, blind.InView(1));
        int[] frames = Array.FindAll(blind.SpreadFrames(Pairs), frame => frame > 0 && !blind.HidesFrame(frame - 1));
        Sample[][] samples = context.Map(frames, frame => Take(movie, frame, classes));
        (double Level, double Variance, double Error)[] points =
            [.. classes.Select((_, kind) => Point(samples, kind)).Where(point => point.Error > 0)];

        var unknown = new CameraModel(0, double.NaN, OffsetSource.Assumed);
        if (points.Length < FewestClasses)
        {
            return unknown;
        }

        // Nothing in the movie is darker than the dark.
        var line = StraightLine.Fit(points);
        double offset = Math.Min(line.Root, darkest);
        double specimen = points[^FewestClasses].Level - offset;
        bool hasNoise = Math.Sqrt(points[^1].Variance) > Quietest * (points[^1].Level - darkest);
        return hasNoise && line.Slope > Significance * line.SlopeError && line.RootError < maxError * specimen
            ? new CameraModel(offset, line.Slope, OffsetSource.Measured)
            : unknown;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sample[] Take(Movie movie, int frame, int[][] classes)
    {
        using var frames = new Scratch(movie.Field.Area, 2);
        Span<float> before = frames[0];
        Span<float> after = frames[1];
        movie.Read(frame - 1, movie.Field, before);
        movie.Read(frame, movie.Field, after);
        var samples = new Sample[classes.Length];
        for (int kind = 0; kind < classes.Length; kind++)
        {
            int[] pixels = classes[kind];
            float[] squares = new float[pixels.Length];
            double level = 0;
            for (int k = 0; k < squares.Length; k++)
            {
                Vector2 earlier = Masked(before, pixels[k], movie.Width);
                Vector2 later = Masked(after, pixels[k], movie.Width);
                float bend = later.X - earlier.X;
                squares[k] = bend * bend / MaskSquares;
                level += (later.Y + earlier.Y) / MaskSquares;
            }

            Rows.Clamp(squares, 0, (float)(LargestSquare * Reductions.Sum(squares) / squares.Length));
            samples[kind] = new Sample(level / squares.Length, Reductions.Sum(squares) / squares.Length);
        }

        return samples;
    }

    /// <summary>The nine pixels around one, weighted by the mask (X) and by its squares (Y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Masked(ReadOnlySpan<float> image, int pixel, int width) =>
        Weigh(MaskedRow(image, pixel - width), MaskedRow(image, pixel), MaskedRow(image, pixel + width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 MaskedRow(ReadOnlySpan<float> image, int pixel) =>
        Weigh(new Vector2(image[pixel - 1]), new Vector2(image[pixel]), new Vector2(image[pixel + 1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Weigh(Vector2 first, Vector2 middle, Vector2 last) =>
        first + last + (middle * new Vector2(MaskCentre, MaskCentre * MaskCentre));

    private static (double Level, double Variance, double Error) Point(Sample[][] frames, int kind)
    {
        var (usual, scatter) = Robust.MedianAndSigma(Array.ConvertAll(frames, frame => (float)frame[kind].Variance));
        Sample[] kept = [.. frames.Select(frame => frame[kind]).Where(s => Math.Abs(s.Variance - usual) <= Outlying * scatter)];
        return kept.Length == 0
            ? default
            : (kept.Average(sample => sample.Level), kept.Average(sample => sample.Variance), scatter / Math.Sqrt(kept.Length));
    }

    private readonly record struct Sample(double Level, double Variance);
}
