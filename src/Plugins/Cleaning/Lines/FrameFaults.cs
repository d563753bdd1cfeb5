namespace AstroBeats.Plugins;

/// <summary>What is wrong with one frame. Each array holds the rows' and then the columns'.</summary>
/// <param name="Lost">The lines that do not show the specimen.</param>
/// <param name="Light">The light that lines gained, or null.</param>
/// <param name="Offset">The light that the whole background gained.</param>
/// <param name="Gain">The whole specimen's contrast, against its resting one.</param>
internal sealed record FrameFaults(LostLines[] Lost, LineLight?[] Light, float Offset, float Gain)
{
    public bool HasLostLines => Lost[0] != LostLines.None || Lost[1] != LostLines.None;

    public bool HasAny => HasLostLines || (Light[0] ?? Light[1]) is not null;

    /// <param name="pixels">The frame.</param>
    /// <param name="scene">The resting image.</param>
    /// <param name="models">The models of the rows and of the columns.</param>
    /// <param name="findsLight">Whether lines are long enough to tell stray light from an event.</param>
    public static FrameFaults Find(ReadOnlySpan<float> pixels, Scene scene, LineModel[] models, bool findsLight)
    {
        LineSums[] sums = LineSums.Of(pixels, scene);
        LineFit[] fits = [models[0].Fit(sums[0]), models[1].Fit(sums[1])];

        // Cameras and scanners work row by row. Torn rows also take from every column, which says nothing more.
        LostLines rows = LostLines.Find(models[0], fits[0]);
        LostLines[] lost = [rows, rows.IsTorn ? LostLines.None : LostLines.Find(models[1], fits[1])];
        LineLight? Light(int axis) => findsLight && !lost[1 - axis].IsTorn
            ? LineLight.Find(models[axis], fits[axis], lost[axis], scene.Finest)
            : null;
        return new FrameFaults(lost, [Light(0), Light(1)], fits[0].FrameOffset, fits[0].Spread.Median);
    }
}
