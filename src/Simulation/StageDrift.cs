using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>Draws a region of one frame, in the specimen's own coordinates.</summary>
internal delegate void Painter(int frame, Region region, Span<float> pixels);

/// <summary>A specimen that slides along a gentle curve, and is at its reference position halfway through the movie.</summary>
internal sealed class StageDrift(SimulationSettings settings)
{
    private readonly double heading = RandomDraws.Stream(settings.Seed, 2).Angle();

    /// <summary>The pixels beyond the field that <see cref="View"/> may ask for.</summary>
    public int Margin { get; } = settings.Drift == 0 ? 0 : (int)(0.6 * settings.Drift) + 3;

    public Shift At(int frame)
    {
        double part = ((double)frame / (settings.Frames - 1)) - 0.5;
        Place place =
            default(Place).Step(heading, settings.Drift * part).Step(heading + (Math.PI / 2), 0.4 * settings.Drift * part * part);
        return new Shift(place.Y, place.X);
    }

    /// <summary>Fills a region of the camera's field with what <paramref name="paint"/> draws, moved by the frame's shift.</summary>
    public void View(int frame, Region region, Span<float> pixels, Painter paint)
    {
        if (settings.Drift == 0)
        {
            paint(frame, region, pixels);
            return;
        }

        Shift shift = At(frame);
        int down = (int)Math.Floor(-shift.Y), right = (int)Math.Floor(-shift.X);
        var source = new Region(region.Top + down - 1, region.Left + right - 1, region.Height + 3, region.Width + 3);
        using var scratch = new Scratch(source.Area, 2);
        Span<float> specimen = scratch[0], row = scratch[1][..source.Width];
        paint(frame, source, specimen);
        float[] vertical = CubicWeights(-shift.Y - down), horizontal = CubicWeights(-shift.X - right);
        for (int y = 0; y < region.Height; y++)
        {
            Interpolate(specimen[(y * source.Width)..], source.Width, vertical, row);
            Interpolate(row, 1, horizontal, pixels.Slice(y * region.Width, region.Width));
        }
    }

    private static void Interpolate(ReadOnlySpan<float> values, int stride, float[] weights, Span<float> target)
    {
        Rows.Mix(values, weights[0], values[stride..], weights[1], target);
        Rows.Add(values[(2 * stride)..], weights[2], target);
        Rows.Add(values[(3 * stride)..], weights[3], target);
    }

    // Catmull-Rom: linear interpolation would blur the neuron by an amount that changes with the shift.
    private static float[] CubicWeights(double t) =>
    [
        (float)(t * ((t * (2 - t)) - 1) / 2),
        (float)(((t * t * ((3 * t) - 5)) + 2) / 2),
        (float)(t * ((t * (4 - (3 * t))) + 1) / 2),
        (float)(t * t * (t - 1) / 2),
    ];
}
