using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>Draws a region of one frame.</summary>
internal delegate void Painter(int frame, Region region, Span<float> pixels);

/// <summary>A specimen that slides along a gentle curve, and is at its reference position halfway through the movie.</summary>
internal sealed class StageDrift(SimulationSettings settings)
{
    /// <summary>The specimen is never further from its reference position than this share of its whole way.</summary>
    public const double FurthestShare = 0.6;

    private readonly double heading = RandomDraws.Stream(settings.Seed, 2).Angle();

    /// <summary>The pixels beyond the field that <see cref="Move"/> may ask for.</summary>
    public int Margin { get; } = settings.Drift == 0 ? 0 : (int)(FurthestShare * settings.Drift) + 3;

    public Shift At(int frame)
    {
        double part = ((double)frame / (settings.Frames - 1)) - 0.5;
        Place place =
            default(Place).Step(heading, settings.Drift * part).Step(heading + (Math.PI / 2), 0.4 * settings.Drift * part * part);
        return new Shift(place.Y, place.X);
    }

    /// <summary>What <paramref name="paint"/> draws, moved by each frame's shift into the camera's field.</summary>
    public Painter Move(Painter paint) =>
        settings.Drift == 0 ? paint : (frame, region, pixels) => View(frame, region, pixels, paint);

    private void View(int frame, Region region, Span<float> pixels, Painter paint)
    {
        Shift shift = At(frame);
        int down = (int)Math.Floor(-shift.Y);
        int right = (int)Math.Floor(-shift.X);
        var source = new Region(region.Top + down - 1, region.Left + right - 1, region.Height + 3, region.Width + 3);
        using var scratch = new Scratch(source.Area, 2);
        Span<float> specimen = scratch[0];
        Span<float> row = scratch[1][..source.Width];
        paint(frame, source, specimen);
        float[] vertical = new float[4];
        float[] horizontal = new float[4];
        CatmullRom.Weights(-shift.Y - down, vertical);
        CatmullRom.Weights(-shift.X - right, horizontal);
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
}
