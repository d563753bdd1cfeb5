using System.Runtime.CompilerServices;

namespace AstroBeats.Simulator;

/// <summary>The photons of everything but the transients: background, and a neuron that bleaches, swells and fires.</summary>
internal sealed class RestingLight
{
    // A thick shaft is this many times brighter than the background.
    private const float Contrast = 3.5f;

    // An indicator that dims is at its brightest at rest, by this much more. Its spikes are this much shallower.
    private const float DimmingContrast = 4;
    private const float DimmingDepth = 0.4f;
    private const double MicronsBetweenKnots = 12;
    private const int Waves = 3;

    private readonly Neuron neuron;
    private readonly bool dims;
    private readonly double frameRate;
    private readonly (int Knot, float Weight)[] blend;
    private readonly Knot[,] knots;
    private readonly float[] firing;
    private readonly List<ActionPotential> spikes = [];

    public RestingLight(Neuron neuron, SimulationSettings settings, double photons)
    {
        this.neuron = neuron;
        frameRate = settings.FrameRate;
        dims = settings.Traits.HasFlag(Traits.Dimming);
        Background = (float)photons;
        ShaftPhotons = (float)photons * Contrast * (dims ? DimmingContrast : 1);

        // Bleaching and swells are set at knots on a grid and blended smoothly between them.
        blend = [.. Enumerable.Range(0, Math.Max(neuron.Extent.Height, neuron.Extent.Width)).Select(pixel =>
        {
            double position = pixel * settings.PixelSize / MicronsBetweenKnots;
            double part = position % 1;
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
        for (int index = 0; index < settings.ActionPotentials; index++)
        {
            Fire((int)(firing.Length * (index + random.Between(0.25, 0.7)) / settings.ActionPotentials), random);
        }
    }

    public Neuron Neuron => neuron;

    /// <summary>The photons of a pixel away from the neuron.</summary>
    public float Background { get; init; }

    /// <summary>The photons that a thick shaft adds, before it bleaches.</summary>
    public float ShaftPhotons { get; }

    public IReadOnlyList<ActionPotential> Spikes => spikes;

    /// <summary>Fills the pixels of a region inside the neuron's extent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int frame, Region region, Span<float> pixels)
    {
        int top = region.Top - neuron.Extent.Top;
        int left = region.Left - neuron.Extent.Left;
        int first = blend[left].Knot;
        int count = blend[left + region.Width - 1].Knot + 2 - first;
        int knotRow = -1;
        Span<float> above = stackalloc float[count];
        Span<float> below = stackalloc float[count];
        Span<float> levels = stackalloc float[count];
        ReadOnlySpan<(int Knot, float Weight)> columns = blend.AsSpan(left, region.Width);
        float scale = dims ? ShaftPhotons / (1 + (DimmingDepth * firing[frame])) : ShaftPhotons * (1 + firing[frame]);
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
            ReadOnlySpan<float> brightness = neuron.Brightness.AsSpan(neuron.Extent.IndexOf(region.Top + y, region.Left));
            Span<float> target = pixels.Slice(y * region.Width, region.Width);
            for (int x = 0; x < target.Length; x++)
            {
                float level = levels[columns[x].Knot - first];
                float next = levels[columns[x].Knot - first + 1];
                target[x] = Background + (brightness[x] * (level + (columns[x].Weight * (next - level))));
            }
        }
    }

    /// <summary>Adds an action potential, while the movie is being planned.</summary>
    public ActionPotential Fire(int onset, Random random, double relativeHeight = 1)
    {
        const double Faded = 0.05;
        float[] course = TimeCourse.Sample(0.06 * frameRate, random.Between(0.3, 0.5) * frameRate, random.NextDouble());
        float height = (float)(relativeHeight * random.Between(1.2, 3));
        for (int frame = onset; frame < Math.Min(firing.Length, onset + course.Length); frame++)
        {
            firing[frame] += height * course[frame - onset];
        }

        int Frame(int offset) => Math.Min(onset + offset, firing.Length - 1);
        int last = Frame(Array.FindLastIndex(course, value => value > Faded));
        spikes.Add(new ActionPotential(Frame(Array.IndexOf(course, 1)), onset, last, Coverage: 1));
        return spikes[^1];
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
