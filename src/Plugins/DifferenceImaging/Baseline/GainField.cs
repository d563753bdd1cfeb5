namespace AstroBeats.Plugins;

/// <summary>
/// The expected frame is resting + offset + gain × structure. The offset and the gain's common part are kept for every frame,
/// and each patch's own part every <see cref="Step"/> frames.
/// </summary>
internal sealed class GainField(PatchGrid grid, int frames, int step)
{
    private readonly float[] knots = new float[(((frames - 1) / step) + 2) * grid.Count];

    public int Step => step;

    public float[] Offsets { get; } = new float[frames];

    public float[] CommonGains { get; } = new float[frames];

    public Span<float> Knot(int index) => knots.AsSpan(index * grid.Count, grid.Count);

    /// <summary>One row of patches' gains on a frame.</summary>
    public void GetRow(int frame, int row, Span<float> gains)
    {
        var (knot, past) = Math.DivRem(frame, step);
        ReadOnlySpan<float> low = Knot(knot)[(row * grid.Across)..];
        ReadOnlySpan<float> high = Knot(knot + 1)[(row * grid.Across)..];
        float part = (float)past / step;
        float common = CommonGains[frame];
        for (int i = 0; i < grid.Across; i++)
        {
            gains[i] = common + low[i] + ((high[i] - low[i]) * part);
        }
    }
}
