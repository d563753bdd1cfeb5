using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The reference at one level of the pyramid, and two ways to match a frame to it. Shifts are in its cells.</summary>
internal sealed class Template
{
    private const int MostPoints = 2000;
    private const int MostSteps = 10;

    // A frame resembles the reference when it correlates this well with it, and has this share of its contrast.
    private const double LeastCorrelation = 0.4;
    private const double LeastContrast = 0.3;

    // The search compares only what is finer than this many cells.
    private const int DetailSide = 9;

    // The steepest twelfth of the image carries nearly all that is known about position.
    private const double SteepQuantile = 11.0 / 12;

    // Points more than this many times as steep as the least steep count for less, by this power of their excess.
    // Otherwise one bright cell body that flashes would decide the shift.
    private const float FullWeightUpTo = 1.5f;
    private const float WeightPower = 1.5f;

    // Central differences understate the slope of a thin line, so steps overshoot. Each reversal shortens them by this factor.
    private const float Damping = 0.65f;

    // A point that misses by this many times a step's noise and misalignment is left out of the next step.
    private const float Outlying = 3;

    // The fit has settled when a step is this short, or on the last try when it is shorter than the second number.
    private const float Settled = 0.02f;
    private const float NearlySettled = 0.2f;

    // Blurring leaves about one independent point in four, which doubles the error.
    private const float Dependence = 2;

    /// <summary>Smooths an image before its slopes are taken.</summary>
    public static readonly float[] Blur = [0.25f, 0.5f, 0.25f];

    private readonly int reach;
    private readonly float[] detail;
    private readonly float[] weights;
    private readonly int[] rows;
    private readonly int[] columns;
    private readonly float mean;
    private readonly float unit;

    // At each point: the gradients down and across, the brightness about its mean, and 1. Fitting the last two as well
    // keeps bleaching, flicker and action potentials from passing for motion.
    private readonly Vector4[] terms;

    public Template(float[] image, int height, int width, int reach)
    {
        Field = new Region(0, 0, height, width);
        this.reach = Math.Min(reach, Math.Min(height, width) / 4);
        float[] smooth = Filter.Smooth(image, height, width, Blur);
        float[] ground = Filter.Smooth(image, height, width, Filter.TopHat(DetailSide));
        float[] steepness = new float[image.Length];
        detail = new float[image.Length];
        Region inner = Field.Grow(-Math.Max(2, this.reach));
        for (int y = inner.Top; y < inner.Bottom; y++)
        {
            for (int i = Field.IndexOf(y, inner.Left); i < Field.IndexOf(y, inner.Right); i++)
            {
                detail[i] = smooth[i] - ground[i];
                steepness[i] = Math.Abs(smooth[i + width] - smooth[i - width]) + Math.Abs(smooth[i + 1] - smooth[i - 1]);
            }
        }

        float least = Robust.Quantile([.. steepness], SteepQuantile);
        int[] steep = [.. Enumerable.Range(0, image.Length).Where(i => steepness[i] > least)];
        int[] points = Array.ConvertAll(Tiles.Spread(steep.Length, MostPoints), k => steep[k]);
        float WeightOf(int i) => least > 0 ? Math.Min(1, MathF.Pow(FullWeightUpTo * least / steepness[i], WeightPower)) : 1;
        rows = Array.ConvertAll(points, i => i / width);
        columns = Array.ConvertAll(points, i => i % width);
        weights = Array.ConvertAll(points, WeightOf);
        mean = points.Length == 0 ? 0 : points.Average(i => smooth[i]);
        unit = points.Length == 0 ? 1 : 1 / points.Average(i => steepness[i]);
        terms = Array.ConvertAll(points, i =>
        {
            float down = (smooth[i + width] - smooth[i - width]) / 2;
            float across = (smooth[i + 1] - smooth[i - 1]) / 2;
            return new Vector4(down * unit, across * unit, (smooth[i] - mean) * unit, 1);
        });
    }

    public Region Field { get; }

    /// <summary>The whole-cell shift at which the frame correlates best with the reference's fine structure.</summary>
    public Estimate Search(ReadOnlySpan<float> frame)
    {
        int margin = (reach * Field.Width) + reach;
        ReadOnlySpan<float> pattern = detail.AsSpan(margin, Field.Area - (2 * margin));
        using var centred = new Scratch(Field.Area);
        Rows.Scale(frame, 1, -(float)(Reductions.Sum(frame[..Field.Area]) / Field.Area), centred.Span);
        var best = new Estimate(0, 0, 1);
        double bestScore = Reductions.Dot(pattern, centred.Span[margin..]);
        for (int dy = -reach; dy <= reach; dy++)
        {
            for (int dx = -reach; dx <= reach; dx++)
            {
                double score = Reductions.Dot(pattern, centred.Span[(margin + (dy * Field.Width) + dx)..]);
                if (score > bestScore)
                {
                    best = new Estimate(dy, dx, 1);
                    bestScore = score;
                }
            }
        }

        return best;
    }

    /// <summary>Lucas-Kanade steps from a first guess, with points that fit badly, such as transients, left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate? Refine(ReadOnlySpan<float> frame, Estimate guess)
    {
        using Scratch smooth = new(Field.Area);
        using Scratch values = new(terms.Length);
        Filter.Smooth(frame, Field, Blur, smooth.Span, Field);
        double y = guess.Y;
        double x = guess.X;
        Vector4 fit = default;
        Vector2 last = default;
        float limit = float.PositiveInfinity;
        float pace = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            Sample(smooth.Span, y, x, values.Span);
            if (LeastSquaresStep.Solve(terms, weights, values.Span, fit, limit) is not { } solved)
            {
                return null;
            }

            fit += solved.Change;
            float gain = fit.Z;
            if (!(gain > 0))
            {
                return null;
            }

            Vector2 move = Vector2.Clamp(new Vector2(solved.Change.X, solved.Change.Y) / gain, -Vector2.One, Vector2.One);
            pace *= Vector2.Dot(move, last) < 0 ? Damping : 1;
            y -= pace * move.X;
            x -= pace * move.Y;
            last = move;
            limit = Outlying * MathF.Sqrt((solved.Noise * solved.Noise) + solved.Misalignment);
            if (step > 0 && move.Length() < (step + 1 < MostSteps ? Settled : NearlySettled))
            {
                float signal = gain * solved.Contrast;
                bool resembles = gain >= LeastContrast && signal / float.Hypot(signal, solved.Noise) >= LeastCorrelation;
                return resembles ? new Estimate(y, x, Dependence * solved.Noise / gain * solved.ErrorPerNoise) : null;
            }
        }

        return null;
    }

    // NaN marks a point that the shift takes out of the frame.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(ReadOnlySpan<float> frame, double y, double x, Span<float> samples)
    {
        int down = (int)Math.Floor(y);
        int right = (int)Math.Floor(x);
        int width = Field.Width;
        float lower = (float)(y - down);
        float further = (float)(x - right);
        for (int k = 0; k < samples.Length; k++)
        {
            int row = rows[k] + down;
            int column = columns[k] + right;
            if ((uint)row >= (uint)(Field.Height - 1) || (uint)column >= (uint)(width - 1))
            {
                samples[k] = float.NaN;
                continue;
            }

            int i = (row * width) + column;
            float top = frame[i] + ((frame[i + 1] - frame[i]) * further);
            float bottom = frame[i + width] + ((frame[i + width + 1] - frame[i + width]) * further);
            samples[k] = (top + ((bottom - top) * lower) - mean) * unit;
        }
    }
}
