using System.Runtime.CompilerServices;

namespace AstroBeats.Simulator;

/// <summary>The photons of everything but the transients: background, and a neuron that bleaches, swells and fires.</summary>
internal sealed class RestingLight
{
    // A thick shaft is this many times brighter than the background.
    private const float Contrast = 3.5f;
    private const double MicronsBetweenKnots = 12;
    private const int Waves = 3;

    private readonly Neuron neuron;
    private readonly float photons;
    private readonly double frameRate;
    private readonly (int Knot, float Weight)[] blend;
    private readonly Knot[,] knots;
    private readonly float[] firing;

    public RestingLight(Neuron neuron, SimulationSettings settings, double photons)
    {
        (this.neuron, this.photons, frameRate) = (neuron, (float)photons, settings.FrameRate);

        // Bleaching and swells are set at knots on a grid and blended smoothly between them.
        blend = [.. Enumerable.Range(0, Math.Max(neuron.Extent.Height, neuron.Extent.Width)).Select(pixel =>
        {
            double position = pixel * settings.PixelSize / MicronsBetweenKnots, part = position % 1;
            return ((int)position, (float)(part * part * (3 - (2 * part))));
        })];
        Random random = RandomDraws.Stream(settings.Seed, 1);
        knots = new Knot[blend[^1].Knot + 2, blend[^1].Knot + 2];
        for (int index = 0; index < knots.Length; index++)
        {
            knots[index / knots.GetLength(1), index % knots.GetLength(1)] = new Knot(
                Math.Min(0.95, settings.Bleaching * random.Between(0.6, 1.4)),
                settings.Swells * Math.Sqrt(2.0 / Waves),
                [.. Enumerable.Range(0, Waves).Select(_ => (Math.Tau / random.LogBetween(7, 40), random.Angle()))]);
        }

        firing = new float[settings.Frames];
        ActionPotentials = new ActionPotentials(
            Enumerable.Range(0, settings.ActionPotentials).Select(index => Fire(index, settings.ActionPotentials, random)));
    }

    public ActionPotentials ActionPotentials { get; }

    /// <summary>Fills the pixels of a region inside the neuron's extent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int frame, Region region, Span<float> pixels)
    {
        int top = region.Top - neuron.Extent.Top, left = region.Left - neuron.Extent.Left;
        int first = blend[left].Knot, count = blend[left + region.Width - 1].Knot + 2 - first, knotRow = -1;
        Span<float> above = stackalloc float[count], below = stackalloc float[count], levels = stackalloc float[count];
        ReadOnlySpan<(int Knot, float Weight)> columns = blend.AsSpan(left, region.Width);
        float scale = photons * Contrast * (1 + firing[frame]);
        for (int y = 0; y < region.Height; y++)
        {
            var (row, down) = blend[top + y];
            for (int k = 0; k < count; k++)
            {
                if (row != knotRow)
                {
                    above[k] = knots[row, first + k].Level(frame / frameRate);
                    below[k] = knots[row + 1, first + k].Level(frame / frameRate);
                }

                levels[k] = scale * (above[k] + (down * (below[k] - above[k])));
            }

            knotRow = row;
            ReadOnlySpan<float> brightness = neuron.Brightness.AsSpan(neuron.Extent.IndexOf(region.Top + y, region.Left), region.Width);
            Span<float> target = pixels.Slice(y * region.Width, region.Width);
            for (int x = 0; x < target.Length; x++)
            {
                float level = levels[columns[x].Knot - first], next = levels[columns[x].Knot - first + 1];
                target[x] = photons + (brightness[x] * (level + (columns[x].Weight * (next - level))));
            }
        }
    }

    private ActionPotential Fire(int index, int count, Random random)
    {
        int onset = (int)(firing.Length * (index + random.Between(0.25, 0.7)) / count);
        float[] course = TimeCourse.Sample(0.06 * frameRate, random.Between(0.3, 0.5) * frameRate, random.NextDouble());
        float height = (float)random.Between(1.2, 3);
        for (int frame = onset; frame < Math.Min(firing.Length, onset + course.Length); frame++)
        {
            firing[frame] += height * course[frame - onset];
        }

        int Frame(int offset) => Math.Min(onset + offset, firing.Length - 1);
        return new ActionPotential(Frame(Array.IndexOf(course, 1)), onset, Frame(Array.FindLastIndex(course, value => value > 0.05)), 1);
    }

    private sealed record Knot(double LossPerMinute, double WaveHeight, (double Speed, double Phase)[] Swells)
    {
        public float Level(double seconds)
        {
            double swell = 1;
            foreach (var (speed, phase) in Swells)
            {
                swell += WaveHeight * Math.Sin((speed * seconds) + phase);
            }

            // Second-order bleaching: quick at first, and never complete.
            return (float)(swell / (1 + (LossPerMinute / (1 - LossPerMinute) * seconds / 60)));
        }
    }
}
