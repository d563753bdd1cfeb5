using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>Tissue that bends: a few slow waves cross the field, so that branches move differently.</summary>
internal sealed class Sway : Warp
{
    private const int WaveCount = 6;
    private const double WaveMicrons = 0.11;

    private readonly Scene scene;
    private readonly Wave[] waves;

    public Sway(Scene scene, Random random)
        : base(scene.Field, scene.Pixels(WaveCount * WaveMicrons))
    {
        this.scene = scene;
        waves = [.. Enumerable.Range(0, WaveCount).Select(_ => DrawWave(random))];
        scene.Note(Traits.Sway);
    }

    protected override void Displace(int frame, int y, int left, Span<float> down, Span<float> right)
    {
        down.Clear();
        right.Clear();
        foreach (Wave wave in waves)
        {
            // sin(row + column) = sin(row) cos(column) + cos(row) sin(column), and the columns' terms are tabled.
            var (sine, cosine) = Math.SinCos(wave.Time.AngleAt(scene.Seconds(frame)) + (wave.AnglePerRow * y));
            Rows.Add(wave.Cosines.AsSpan(left), (float)(sine * wave.Move.Y), down);
            Rows.Add(wave.Sines.AsSpan(left), (float)(cosine * wave.Move.Y), down);
            Rows.Add(wave.Cosines.AsSpan(left), (float)(sine * wave.Move.X), right);
            Rows.Add(wave.Sines.AsSpan(left), (float)(cosine * wave.Move.X), right);
        }
    }

    private Wave DrawWave(Random random)
    {
        double wavelength = scene.Pixels(random.LogBetween(14, 45));
        Place anglePerPixel = default(Place).Step(random.Angle(), Math.Tau / wavelength);
        double[] angles = [.. Enumerable.Range(0, scene.Field.Width).Select(x => anglePerPixel.X * x)];
        return new Wave(
            Time: Oscillation.Draw(random, 1, shortest: 1.8, longest: 9),
            Move: default(Place).Step(random.Angle(), scene.Pixels(WaveMicrons)),
            AnglePerRow: anglePerPixel.Y,
            Sines: Array.ConvertAll(angles, angle => (float)Math.Sin(angle)),
            Cosines: Array.ConvertAll(angles, angle => (float)Math.Cos(angle)));
    }

    private sealed record Wave(Oscillation Time, Place Move, double AnglePerRow, float[] Sines, float[] Cosines);
}
