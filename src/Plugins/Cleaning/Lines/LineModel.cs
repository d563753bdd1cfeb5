namespace AstroBeats.Plugins;

/// <summary>How one frame's rows or columns differ from rest: each is offset + gain × the specimen's resting light.</summary>
/// <param name="Offsets">For each part, each line's added light. NaN where the part has too little background to tell.</param>
/// <param name="Gains">Each line's gain: 1 at rest, and 0 when it does not show the specimen at all.</param>
/// <param name="Kept">The share of its light that each line's specimen has. An event beside it lowers only the gain.</param>
/// <param name="Spread">The gains of the lines that can tell.</param>
/// <param name="FrameOffset">The median line's added light.</param>
internal sealed record LineFit(float[][] Offsets, float[] Gains, float[] Kept, GainSpread Spread, float FrameOffset);

/// <summary>The gains that a fifth, a half and four fifths of the lines stay below.</summary>
internal readonly record struct GainSpread(float Low, float Median, float High)
{
    private const float Flash = 1.6f;

    /// <summary>Whether the neuron is firing. It lights its lines unevenly and glows around them, so they say little.</summary>
    public bool IsFlash => Median > Flash;
}

/// <summary>Fits the lines along one axis of any frame, and knows how far such fits scatter in this movie.</summary>
internal sealed class LineModel
{
    // A part of a line tells its added light when it has this many pixels of background.
    private const int FewestPixels = 3;

    // This many lines are enough for a median.
    private const int SampledLines = 64;

    private readonly LineSums ones;
    private readonly LineSums structure;
    private readonly LineSums resting;
    private readonly float[] specimenPerBackground;
    private readonly float[] restingContrasts;
    private readonly float[] perContrast;
    private readonly float[] perLight;
    private readonly float[][] perPixel;
    private readonly int[] telling;

    /// <param name="ones">The sums of an image of ones.</param>
    /// <param name="structure">The sums of the scene's structure.</param>
    /// <param name="resting">The sums of the resting image.</param>
    /// <param name="sample">The sums of frames spread over the movie.</param>
    public LineModel(LineSums ones, LineSums structure, LineSums resting, LineSums[] sample)
    {
        this.ones = ones;
        this.structure = structure;
        this.resting = resting;
        static float Inverse(float value) => value > 0 ? 1 / value : 0;
        float usual = Math.Max(1, Robust.Median([.. ones.Background.SelectMany(part => part)]));
        Certainty = Array.ConvertAll(ones.Background, part => Array.ConvertAll(part, n => MathF.Sqrt(Math.Min(1, n / usual))));
        perPixel = Array.ConvertAll(ones.Background, part => Array.ConvertAll(part, n => n >= FewestPixels ? 1 / n : float.NaN));
        specimenPerBackground = [.. ones.Specimen.Select((sum, line) => sum * Inverse(ones.Background.Sum(part => part[line])))];
        Contrasts = AboveBackground(structure);
        restingContrasts = AboveBackground(resting);
        perContrast = Array.ConvertAll(Contrasts, Inverse);
        perLight = Array.ConvertAll(structure.Specimen, Inverse);

        // The half of the lines that say most about the gain decide the whole frame's.
        float least = Robust.Median([.. Contrasts]);
        int[] better = [.. Enumerable.Range(0, Lines).Where(line => Contrasts[line] >= least)];
        telling = Array.ConvertAll(Tiles.Spread(better.Length, SampledLines), k => better[k]);

        UsualGains = new float[Lines];
        GainScatter = new float[Lines];
        LineFit[] fits = [.. sample.Select(Fit).Where(fit => fit.Spread.Median > 0)];
        for (int line = 0; line < Lines; line++)
        {
            float[] shares = Array.ConvertAll(fits, fit => fit.Gains[line] / fit.Spread.Median);
            (UsualGains[line], GainScatter[line]) = Robust.MedianAndSigma(shares);
        }
    }

    public int Lines => ones.Lines;

    /// <summary>The standard deviation of each line's gain, as a share of its frame's.</summary>
    public float[] GainScatter { get; }

    /// <summary>Each line's usual gain, as a share of its frame's. It is near 0 where the resting image is only noise.</summary>
    public float[] UsualGains { get; }

    /// <summary>How much each line says about a gain: the inverse of its variance, up to a constant.</summary>
    public float[] Contrasts { get; }

    /// <summary>The usual part's noise over that of each part of each line, and at most 1.</summary>
    public float[][] Certainty { get; }

    /// <summary>The median of those values that are known, from a sample of them.</summary>
    public static float Middle(ReadOnlySpan<float> values)
    {
        Span<float> known = stackalloc float[2 * SampledLines];
        int count = 0;
        for (int line = 0; line < values.Length; line += Math.Max(1, values.Length / SampledLines))
        {
            known[count] = values[line];
            count += float.IsNaN(values[line]) ? 0 : 1;
        }

        return Robust.Median(known[..count]);
    }

    public LineFit Fit(LineSums sums)
    {
        float[] gains = AboveBackground(sums);
        Rows.Add(restingContrasts, -1, gains);
        Rows.Multiply(gains, perContrast, gains);
        Rows.Scale(gains, 1, 1, gains);
        float[] sample = Array.ConvertAll(telling, line => gains[line]);
        Array.Sort(sample);
        var spread = new GainSpread(sample[sample.Length / 5], sample[sample.Length / 2], sample[^(1 + (sample.Length / 5))]);

        // The faint specimen in a line's background brightens with the rest of the frame.
        float[][] offsets = new float[LineSums.Parts][];
        for (int part = 0; part < offsets.Length; part++)
        {
            float[] added = offsets[part] = new float[Lines];
            Rows.Mix(sums.Background[part], 1, resting.Background[part], -1, added);
            Rows.Add(structure.Background[part], 1 - spread.Median, added);
            Rows.Multiply(added, perPixel[part], added);
        }

        float frameOffset = (Middle(offsets[1]) + Middle(offsets[2])) / 2;
        float[] kept = new float[Lines];
        Rows.Mix(sums.Specimen, 1, resting.Specimen, -1, kept);
        Rows.Add(ones.Specimen, -frameOffset, kept);
        Rows.Multiply(kept, perLight, kept);
        Rows.Scale(kept, 1, 1, kept);
        return new LineFit(offsets, gains, kept, spread, frameOffset);
    }

    // The weighted sums with each line's own background level taken out, so that added light does not change them.
    private float[] AboveBackground(LineSums sums)
    {
        float[] above = new float[Lines];
        foreach (float[] part in sums.Background)
        {
            Rows.Add(part, -1, above);
        }

        Rows.Multiply(above, specimenPerBackground, above);
        Rows.Add(sums.Specimen, 1, above);
        return above;
    }
}
