namespace AstroBeats.Plugins;

/// <summary>Light that whole rows or columns gained: each has its level × (1 + Gain × the specimen's light) too much.</summary>
/// <param name="Levels">What each line's background gained, against the frame's median line.</param>
/// <param name="Gain">0 for light that leaks in. For a lamp that flickers it is one over the background's light.</param>
/// <param name="IsSure">False when it is believed only if most frames around it are sure of a band.</param>
internal sealed record LineLight(float[] Levels, float Gain, bool IsSure)
{
    // Every part of a line must be this many deviations out, the same way, to be sure of a band, and this many to suspect one.
    private const float Sure = 3;
    private const float Suspected = 2;

    // Three parts must be this many times further out than four.
    private const float WithoutOne = 1.7f;

    // The mean of five lines, and their median, have these shares of one line's deviation.
    private const float MeanNoise = 0.45f;
    private const float MedianNoise = 0.54f;

    // A single line is taken as it is when it departs from the smoothed level by this many of a part's deviations.
    private const float LoneLine = 2.5f;

    // An event only adds light, so a part counts as at most this many deviations above the line's dimmest.
    private const float MostExcess = 4;

    // When the lines' higher gains are more than this many times their lower ones, a cell has flashed.
    // Its glow would pass for a band.
    private const float MostUneven = 1.5f;

    // No flicker changes the specimen's light by more than this share within a frame.
    private const float MostFlicker = 0.5f;

    private static readonly float[] FiveLines = Filter.TopHat(5);

    /// <summary>Null when no line's light differs from the others' by more than noise or an event explains.</summary>
    /// <param name="model">The lines' model.</param>
    /// <param name="fit">The frame's fit. Its offsets are overwritten.</param>
    /// <param name="lost">The lines that do not show the specimen.</param>
    /// <param name="finest">The least noise that a line is taken to have.</param>
    public static LineLight? Find(LineModel model, LineFit fit, LostLines lost, float finest)
    {
        float[][] parts = fit.Offsets;
        foreach (float[] part in parts)
        {
            foreach (var (start, end) in lost.Stretches(part.Length))
            {
                part.AsSpan(start..end).Fill(float.NaN);
            }

            Rows.Scale(part, 1, -LineModel.Middle(part), part);
        }

        float[][] scores = Array.ConvertAll(parts, part => new float[part.Length]);
        for (int part = 0; part < parts.Length; part++)
        {
            Rows.Multiply(parts[part], model.Certainty[part], scores[part]);
        }

        float noise = Math.Max(finest, Robust.Median(Array.ConvertAll(scores, Noise)));
        if (!(noise > 0) || !ShowsBand(scores, Suspected * noise))
        {
            return null;
        }

        float[][] smooth = Array.ConvertAll(parts, MedianOfFive);
        float[] levels = new float[model.Lines];
        for (int line = 0; line < levels.Length; line++)
        {
            float level = Level(smooth, model.Certainty, line, MedianNoise * noise);
            float own = Level(parts, model.Certainty, line, noise);
            levels[line] = Math.Abs(own - level) > LoneLine * noise || float.IsNaN(level) ? own : level;
        }

        int[] known = [.. Enumerable.Range(0, levels.Length).Where(line => Math.Abs(levels[line]) > 0)];
        FillGaps(levels);
        bool glows = fit.Spread.IsFlash || fit.Spread.High > MostUneven * fit.Spread.Low;
        bool isSure = !glows && ShowsBand(scores, Sure * noise);
        return known.Length == 0 ? null : new LineLight(levels, GainOf(model, fit, levels, known), isSure);
    }

    private static float Noise(float[] part)
    {
        Span<float> steps = stackalloc float[Math.Min(part.Length - 1, 1024)];
        Rows.Mix(part, 1, part.AsSpan(1), -1, steps);
        Rows.Multiply(steps, steps, steps);
        return MathF.Sqrt(LineModel.Middle(steps) / 2) * Robust.MadToSigma;
    }

    private static bool ShowsBand(float[][] scores, float limit)
    {
        float[][] means = Array.ConvertAll(scores, part => new float[part.Length - FiveLines.Length + 1]);
        for (int part = 0; part < scores.Length; part++)
        {
            WeightedSum.Compute(scores[part], [0, 1, 2, 3, 4], FiveLines, means[part]);
        }

        return Agree(scores, limit) || Agree(means, MeanNoise * limit);
    }

    // One part may be unknown, as where a dendrite lies along the line. The others must then be further out.
    private static bool Agree(float[][] parts, float limit)
    {
        foreach (float[] first in parts[..2])
        {
            for (int next = 0; (next = Reductions.NextBeyond(first, next, limit)) >= 0; next++)
            {
                int line = next;
                int Beyond(float least) => parts.Count(part => part[line] * Math.Sign(first[line]) > least);
                bool lacksOne = Array.Exists(parts, part => float.IsNaN(part[line]));
                if (lacksOne ? Beyond(WithoutOne * limit) == parts.Length - 1 : Beyond(limit) == parts.Length)
                {
                    return true;
                }
            }
        }

        return false;
    }

    // A median keeps the edges of a band sharp. An unknown line stays unknown, and so do its neighbours.
    private static float[] MedianOfFive(float[] part)
    {
        float[] smooth = new float[part.Length];
        float At(int line) => part[Math.Clamp(line, 0, part.Length - 1)];
        for (int line = 0; line < part.Length; line++)
        {
            // The median of five is that of the middle value and the inner two of the other four.
            float low = MathF.Max(MathF.Min(At(line - 2), At(line - 1)), MathF.Min(At(line + 1), At(line + 2)));
            float high = MathF.Min(MathF.Max(At(line - 2), At(line - 1)), MathF.Max(At(line + 1), At(line + 2)));
            smooth[line] = MathF.Max(MathF.Min(low, high), MathF.Min(MathF.Max(low, high), part[line]));
        }

        return smooth;
    }

    /// <summary>The weighted mean of a line's parts; NaN unless two are known.</summary>
    private static float Level(float[][] parts, float[][] certainty, int line, float noise)
    {
        float limit = float.PositiveInfinity;
        for (int part = 0; part < parts.Length; part++)
        {
            limit = float.MinNumber(limit, parts[part][line] + (MostExcess * noise / certainty[part][line]));
        }

        float sum = 0;
        float total = 0;
        int known = 0;
        for (int part = 0; part < parts.Length; part++)
        {
            if (!float.IsNaN(parts[part][line]))
            {
                float weight = certainty[part][line] * certainty[part][line];
                sum += weight * Math.Min(parts[part][line], limit);
                total += weight;
                known++;
            }
        }

        return known < 2 ? float.NaN : sum / total;
    }

    // A line with too little background of its own takes a level between its neighbours'.
    private static void FillGaps(float[] levels)
    {
        foreach (var (start, end) in Runs.Where(levels.Length, line => float.IsNaN(levels[line])))
        {
            float before = start > 0 ? levels[start - 1] : 0;
            float after = end < levels.Length ? levels[end] : 0;
            for (int line = start; line < end; line++)
            {
                levels[line] = float.Lerp(before, after, (line - start + 1f) / (end - start + 1));
            }
        }
    }

    // The slope of the lines' gains against their levels. It is a weighted median, which the lines of an event do not move.
    private static float GainOf(LineModel model, LineFit fit, float[] levels, int[] lines)
    {
        float[] slopes = Array.ConvertAll(lines, line => (fit.Gains[line] - fit.Spread.Median) / levels[line]);
        float[] weights = Array.ConvertAll(lines, line => Math.Max(0, model.Contrasts[line]) * levels[line] * levels[line]);
        return Math.Clamp(WeightedMedian.Of(slopes, weights), 0, MostFlicker / levels.Max(Math.Abs));
    }
}
