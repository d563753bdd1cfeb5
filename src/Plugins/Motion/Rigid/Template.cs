using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The reference at one level of the pyramid, and the two ways to match a frame to it. Shifts are in its cells.</summary>
internal sealed class Template
{
    private const int MostPoints = 2000, MostSteps = 10;
    private const double LeastCorrelation = 0.4, LeastContrast = 0.3;
    private static readonly float[] Blur = [0.25f, 0.5f, 0.25f];

    private readonly int reach;
    private readonly float[] detail;
    private readonly int[] rows, columns;

    // At each point: the gradients down and across, the brightness about its mean, and 1. Fitting the last two as well
    // keeps bleaching, flicker and action potentials from passing for motion.
    private readonly Vector4[] terms;
    private readonly float unit;

    // The steepest points count for less than their due, or one bright cell body that flashes would decide the shift.
    private readonly float[] weights;

    public Template(float[] image, int height, int width, int reach)
    {
        (Field, this.reach) = (new Region(0, 0, height, width), Math.Min(reach, Math.Min(height, width) / 4));
        float[] smooth = Filter.Smooth(image, height, width, Blur);
        float[] ground = Filter.Smooth(image, height, width, Filter.TopHat(9)), steepness = new float[image.Length];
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

        // The steepest twelfth of the image carries nearly all that is known about position.
        float least = Robust.Quantile([.. steepness], 11.0 / 12);
        int[] steep = [.. Enumerable.Range(0, image.Length).Where(i => steepness[i] > least)];
        int[] points = Array.ConvertAll(Tiles.Spread(steep.Length, MostPoints), k => steep[k]);
        (rows, columns) = (Array.ConvertAll(points, i => i / width), Array.ConvertAll(points, i => i % width));
        weights = Array.ConvertAll(points, i => least > 0 ? Math.Min(1, MathF.Pow(1.5f * least / steepness[i], 1.5f)) : 1);
        float mean = points.Length == 0 ? 0 : points.Average(i => smooth[i]);
        unit = points.Length == 0 ? 1 : 1 / points.Average(i => steepness[i]);
        (Mean, terms) = (mean, new Vector4[points.Length]);
        for (int k = 0; k < points.Length; k++)
        {
            int i = points[k];
            float down = (smooth[i + width] - smooth[i - width]) / 2, across = (smooth[i + 1] - smooth[i - 1]) / 2;
            terms[k] = new(down * unit, across * unit, (smooth[i] - mean) * unit, 1);
        }
    }

    public Region Field { get; }

    private float Mean { get; }

    /// <summary>The whole-cell shift at which the frame correlates best with the reference's fine structure.</summary>
    public Estimate Search(ReadOnlySpan<float> frame)
    {
        int margin = (reach * Field.Width) + reach;
        ReadOnlySpan<float> pattern = detail.AsSpan(margin, Field.Area - (2 * margin));
        using var centred = new Scratch(Field.Area);
        Rows.Scale(frame, 1, -(float)(Reductions.Sum(frame[..Field.Area]) / Field.Area), centred.Span);
        var (best, down, right) = (Reductions.Dot(pattern, centred.Span[margin..]), 0, 0);
        for (int dy = -reach; dy <= reach; dy++)
        {
            for (int dx = -reach; dx <= reach; dx++)
            {
                double score = Reductions.Dot(pattern, centred.Span[(margin + (dy * Field.Width) + dx)..]);
                (best, down, right) = score > best ? (score, dy, dx) : (best, down, right);
            }
        }

        return new Estimate(down, right, 1);
    }

    /// <summary>Lucas-Kanade steps from a first guess, with points that fit badly, such as transients, left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate? Refine(ReadOnlySpan<float> frame, Estimate guess)
    {
        using Scratch smooth = new(Field.Area), values = new(terms.Length);
        Filter.Smooth(frame, Field, Blur, smooth.Span, Field);
        var (y, x) = (guess.Y, guess.X);
        Vector4 fit = default;
        float limit = float.PositiveInfinity, pace = 1;
        Vector2 last = default;
        for (int step = 0; step < MostSteps; step++)
        {
            Span<float> samples = values.Span;
            Sample(smooth.Span, y, x, samples);

            // The rows of the normal equations and their right side; d.W is the total weight.
            Vector4 a = default, b = default, c = default, d = default, right = default;
            float squares = 0;
            for (int k = 0; k < samples.Length; k++)
            {
                Vector4 term = terms[k];
                float value = samples[k] - (fit.Z * term.Z) - fit.W;
                if (Math.Abs(value) < limit)
                {
                    Vector4 weighted = term * weights[k];
                    (a, b, c, d) = (a + (weighted * term.X), b + (weighted * term.Y), c + (weighted * term.Z), d + weighted);
                    (right, squares) = (right + (weighted * value), squares + (weights[k] * value * value));
                }
            }

            if (d.W < 16 || !Matrix4x4.Invert(Matrix4x4.Create(a / d.W, b / d.W, c / d.W, d / d.W), out Matrix4x4 inverse))
            {
                return null;
            }

            Vector4 change = Vector4.Transform(right / d.W, inverse);
            fit += change;
            float noise = MathF.Sqrt(Math.Max(1e-8f, (squares - Vector4.Dot(change, right)) / d.W)), gain = fit.Z;
            float signal = gain * MathF.Sqrt(c.Z / d.W);
            if (!(gain > 0))
            {
                return null;
            }

            // Central differences understate the slope of a thin line, so steps overshoot: each reversal shortens them.
            Vector2 move = Vector2.Clamp(new Vector2(change.X, change.Y) / gain, -Vector2.One, Vector2.One);
            pace *= Vector2.Dot(move, last) < 0 ? 0.65f : 1;
            (y, x, last) = (y - (pace * move.X), x - (pace * move.Y), move);

            // Next time, points that miss by three times this step's noise and misalignment are left out.
            float misalignment = ((change.X * change.X * a.X) + (change.Y * change.Y * b.Y)) / d.W;
            limit = 3 * MathF.Sqrt((noise * noise) + misalignment);
            if (step > 0 && move.Length() < (step + 1 < MostSteps ? 0.02 : 0.2))
            {
                // Blurring leaves about one independent point in four.
                double error = 2 * noise / gain * Math.Sqrt(Math.Max(inverse.M11, inverse.M22) / d.W);
                bool resembles = gain >= LeastContrast && signal / float.Hypot(signal, noise) >= LeastCorrelation;
                return resembles ? new Estimate(y, x, error) : null;
            }
        }

        return null;
    }

    // NaN marks a point that the shift takes out of the frame.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(ReadOnlySpan<float> frame, double y, double x, Span<float> samples)
    {
        int down = (int)Math.Floor(y), right = (int)Math.Floor(x), width = Field.Width;
        float lower = (float)(y - down), further = (float)(x - right), mean = Mean;
        for (int k = 0; k < samples.Length; k++)
        {
            int row = rows[k] + down, column = columns[k] + right, i = (row * width) + column;
            if ((uint)row >= (uint)(Field.Height - 1) || (uint)column >= (uint)(width - 1))
            {
                samples[k] = float.NaN;
                continue;
            }

            float top = frame[i] + ((frame[i + 1] - frame[i]) * further);
            float bottom = frame[i + width] + ((frame[i + width + 1] - frame[i + width]) * further);
            samples[k] = (top + ((bottom - top) * lower) - mean) * unit;
        }
    }
}
