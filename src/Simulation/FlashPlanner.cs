namespace AstroBeats.Simulator;

/// <summary>Decides where, when and of which kind a simulation's transients are.</summary>
internal sealed class FlashPlanner
{
    // Transients closer than both of these, in µm and seconds, would be one event to any observer.
    private const double LeastDistance = 1.6, LeastInterval = 0.8;
    private const int Attempts = 100;

    private readonly SimulationSettings settings;
    private readonly Neuron neuron;
    private readonly Random random;
    private readonly Region inner;
    private readonly Place[] synapses, shafts;

    public FlashPlanner(SimulationSettings settings, Neuron neuron)
    {
        (this.settings, this.neuron, random) = (settings, neuron, RandomDraws.Stream(settings.Seed, 3));
        int margin = (int)(Math.Min(Pixels(1.5), Math.Min(settings.Height, settings.Width) / 5.0) + (0.6 * settings.Drift));
        inner = new Region(0, 0, settings.Height, settings.Width).Grow(-margin);
        shafts = [.. neuron.Shafts.Where(IsInside).DefaultIfEmpty(new Place(settings.Height / 2.0, settings.Width / 2.0))];
        Place[] spines = [.. neuron.Spines.Where(IsInside).DefaultIfEmpty(shafts[0])];
        random.Shuffle(spines);
        synapses = [.. spines.Take(Math.Max(3, settings.EventCount / 3))];
    }

    /// <summary>Flashes of unit scale, apart from each other and from the action potentials wherever there is room.</summary>
    public List<Flash> Plan(ActionPotentials spikes)
    {
        var flashes = new List<Flash>();
        double interval = Frames(LeastInterval);
        var byTime = new Dictionary<int, List<Flash>>();
        bool IsClear(Flash flash) =>
            !spikes.Any(spike => flash.PeakFrame > spike.FirstFrame - interval && flash.Onset <= spike.LastFrame)
            && !Enumerable.Range((int)(flash.PeakFrame / interval) - 1, 3)
                .SelectMany(slot => byTime.GetValueOrDefault(slot) ?? []).Any(other =>
                other.Centre.DistanceTo(flash.Centre) < Pixels(LeastDistance) && Math.Abs(other.PeakFrame - flash.PeakFrame) < interval);

        while (flashes.Count < settings.EventCount)
        {
            Func<Flash> draw = random.NextDouble() switch { < 0.65 => Synaptic, < 0.85 => Dendritic, _ => OutOfFocus };
            Flash flash = draw();
            for (int attempt = 1; attempt < Attempts && !IsClear(flash); attempt++)
            {
                flash = draw();
            }

            flashes.Add(flash);
            byTime.TryAdd((int)(flash.PeakFrame / interval), []);
            byTime[(int)(flash.PeakFrame / interval)].Add(flash);
        }

        return flashes;
    }

    private Flash Synaptic()
    {
        // Squaring the draw makes a few synapses far more active than the rest.
        Place spine = synapses[(int)(synapses.Length * Math.Pow(random.NextDouble(), 2))];
        float head = Math.Max(0.05f, neuron[(int)Math.Round(spine.Y), (int)Math.Round(spine.X)]);
        return Start(spine, random.Between(0.04, 0.14), random.Between(0.13, 0.35), random.Between(0.25, 0.5)) with
        {
            Stretch = random.Between(1, 1.4),
            Angle = random.Angle(),
            Indicator = (y, x) => MathF.Sqrt(Math.Min(1, neuron[y, x] / head)),
        };
    }

    private Flash Dendritic()
    {
        Place shaft = random.Pick(shafts);
        float centre = Math.Max(0.05f, neuron[(int)Math.Round(shaft.Y), (int)Math.Round(shaft.X)]);
        return Start(shaft, random.Between(0.08, 0.22), random.Between(0.25, 0.6), random.Between(0.6, 1)) with
        {
            Kind = EventKinds.Dendritic,
            Spread = Math.Pow(Pixels(1), 2) * random.Between(1.5, 5) / settings.FrameRate,
            WidestSigma = Pixels(random.Between(1.3, 1.9)),
            Indicator = (y, x) => Math.Min(1, neuron[y, x] / centre),
        };
    }

    private Flash OutOfFocus()
    {
        Place beside = Enumerable.Range(0, 20).Select(_ => random.Pick(shafts).Step(random.Angle(), Pixels(random.Between(1.5, 4))))
            .Where(IsInside).FirstOrDefault(place => neuron[(int)place.Y, (int)place.X] < 0.1, random.Pick(shafts));
        return Start(beside, random.Between(0.04, 0.14), random.Between(0.13, 0.35), random.Between(0.7, 1.1)) with
        {
            Kind = EventKinds.OutOfFocus,
            Stretch = random.Between(1, 1.3),
            Angle = random.Angle(),
        };
    }

    private Flash Start(Place place, double rise, double decay, double sigma)
    {
        float[] course = TimeCourse.Sample(Frames(rise), Frames(decay), random.NextDouble());
        int lead = Math.Clamp((int)Frames(0.5), 2, settings.Frames / 4);
        int latest = settings.Frames - lead - Array.IndexOf(course, 1);
        return new Flash(place, random.Next(lead, Math.Max(lead, latest)), course, Math.Max(0.6, Pixels(sigma)));
    }

    private bool IsInside(Place place) => inner.Contains((int)Math.Round(place.Y), (int)Math.Round(place.X));

    private double Pixels(double microns) => microns / settings.PixelSize;

    private double Frames(double seconds) => seconds * settings.FrameRate;
}
