namespace AstroBeats.Simulator;

/// <summary>Decides where, when and of which kind a simulation's transients are.</summary>
internal sealed class FlashPlanner
{
    // Transients closer than both of these, in µm and seconds, would be one event to any observer.
    private const double LeastDistance = 1.6;
    private const double LeastInterval = 0.8;
    private const int Attempts = 100;

    // The shares of synaptic events, and of those with the dendritic ones. The rest are out of focus.
    private const double SynapticShare = 0.65;
    private const double InFocusShare = 0.85;
    private const int EventsPerSynapse = 3;
    private const double MarginMicrons = 1.5;
    private const double RestSeconds = 0.5;

    private readonly Scene scene;
    private readonly Neuron neuron;
    private readonly Random random;
    private readonly Region inner;
    private readonly Place[] synapses;
    private readonly Place[] shafts;
    private readonly ActionPotentials spikes;
    private readonly Box[] hidden;
    private readonly double interval;
    private readonly int restFrames;
    private readonly List<Flash> flashes = [];
    private readonly List<Flash> plateaus = [];
    private readonly Dictionary<int, List<Flash>> bySlot = [];

    public FlashPlanner(Scene scene, ActionPotentials spikes)
    {
        SimulationSettings settings = scene.Settings;
        this.scene = scene;
        this.spikes = spikes;
        neuron = scene.Neuron;
        random = RandomDraws.Stream(settings.Seed, 3);
        hidden = [.. scene.Episodes.Where(episode => episode.HidesEvents).Select(episode => episode.Where)];
        interval = scene.Frames(LeastInterval);
        restFrames = Math.Clamp((int)scene.Frames(RestSeconds), 2, settings.Frames / 4);

        double margin = Math.Min(scene.Pixels(MarginMicrons), Math.Min(settings.Height, settings.Width) / 5.0);
        inner = scene.Field.Grow(-(int)(margin + (StageDrift.FurthestShare * settings.Drift)));
        shafts = [.. neuron.Shafts.Where(IsInside).DefaultIfEmpty(new Place(settings.Height / 2.0, settings.Width / 2.0))];
        Place[] spines = [.. neuron.Spines.Where(IsInside).DefaultIfEmpty(shafts[0])];
        random.Shuffle(spines);
        synapses = [.. spines.Take(Math.Max(3, settings.EventCount / EventsPerSynapse))];
    }

    /// <summary>The flashes so far, of unit scale.</summary>
    public IReadOnlyList<Flash> Flashes => flashes;

    /// <summary>Adds the settings' events, apart from each other and from action potentials wherever there is room.</summary>
    public void AddOrdinary()
    {
        for (int count = 0; count < scene.Settings.EventCount; count++)
        {
            Func<Flash> draw = random.NextDouble() switch
            {
                _ when scene.Settings.Specimen is not null => Synaptic,
                < SynapticShare => Synaptic,
                < InFocusShare => Dendritic,
                _ => scene.Has(Traits.Dimming) ? Synaptic : OutOfFocus,
            };
            Flash flash = draw();
            for (int attempt = 1; attempt < Attempts && !IsClear(flash); attempt++)
            {
                flash = draw();
            }

            if (!IsHidden(flash))
            {
                Add(flash);
            }
        }
    }

    /// <summary>Draws groups of flashes until one fits, and adds that. Empty if there is no room.</summary>
    public Flash[] TryAdd(Func<Flash[]> draw)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            Flash[] group = draw();
            if (group.All(flash => flash.PeakFrame < scene.Settings.Frames - restFrames && IsClear(flash)))
            {
                Array.ForEach(group, Add);
                return group;
            }
        }

        return [];
    }

    /// <summary>Replaces each flash by one at the same place and time.</summary>
    public void Change(Func<Flash, Flash> change)
    {
        for (int index = 0; index < flashes.Count; index++)
        {
            flashes[index] = change(flashes[index]);
        }
    }

    /// <summary>Whether a planned flash could light another place too, and still be apart from every other.</summary>
    public bool IsAloneAt(Place place, Flash flash) =>
        IsInside(place) && Rivals(place, flash.PeakFrame).All(rival => rival.Centre == flash.Centre);

    /// <summary>Each pixel's indicator as a share of that at a place, at most 1.</summary>
    public Func<int, int, float> ShareOfBrightnessAt(Place place)
    {
        const float Dimmest = 0.05f;
        float there = Math.Max(Dimmest, neuron.At(place));
        return (y, x) => Math.Min(1, neuron[y, x] / there);
    }

    public Flash Synaptic()
    {
        // Squaring the draw makes a few synapses far more active than the rest.
        Place spine = scene.Settings.Specimen?.PickSynapse(random)
            ?? synapses[(int)(synapses.Length * Math.Pow(random.NextDouble(), 2))];
        Func<int, int, float> share = ShareOfBrightnessAt(spine);
        Flash flash = Start(
            spine, rise: random.Between(0.04, 0.14), decay: random.Between(0.13, 0.35), sigma: random.Between(0.25, 0.5));
        return flash with
        {
            Stretch = random.Between(1, 1.4),
            Angle = random.Angle(),
            Indicator = (y, x) => MathF.Sqrt(share(y, x)),
        };
    }

    public Flash Dendritic()
    {
        Place shaft = random.Pick(shafts);
        Flash flash = Start(
            shaft, rise: random.Between(0.08, 0.22), decay: random.Between(0.25, 0.6), sigma: random.Between(0.6, 1));
        return flash with
        {
            Kind = EventKinds.Dendritic,
            Spread = Math.Pow(scene.Pixels(1), 2) * random.Between(1.5, 5) / scene.Settings.FrameRate,
            WidestSigma = scene.Pixels(random.Between(1.3, 1.9)),
            Indicator = ShareOfBrightnessAt(shaft),
        };
    }

    private Flash OutOfFocus()
    {
        const int Tries = 20;
        const double Background = 0.1;
        Place beside = Enumerable.Range(0, Tries)
            .Select(_ => random.Pick(shafts).Step(random.Angle(), scene.Pixels(random.Between(1.5, 4))))
            .Where(IsInside)
            .FirstOrDefault(place => neuron[(int)place.Y, (int)place.X] < Background, random.Pick(shafts));
        Flash flash = Start(
            beside, rise: random.Between(0.04, 0.14), decay: random.Between(0.13, 0.35), sigma: random.Between(0.7, 1.1));
        return flash with
        {
            Kind = EventKinds.OutOfFocus,
            Stretch = random.Between(1, 1.3),
            Angle = random.Angle(),
        };
    }

    // Times are in seconds, and the width is in µm.
    private Flash Start(Place place, double rise, double decay, double sigma)
    {
        float[] course = TimeCourse.Sample(scene.Frames(rise), scene.Frames(decay), random.NextDouble());
        int latest = scene.Settings.Frames - restFrames - Array.IndexOf(course, 1);
        int onset = random.Next(restFrames, Math.Max(restFrames, latest));
        return new Flash(place, onset, course, Math.Max(Flash.NarrowestSigma, scene.Pixels(sigma)));
    }

    private void Add(Flash flash)
    {
        flashes.Add(flash);
        bySlot.TryAdd(SlotOf(flash.PeakFrame), []);
        bySlot[SlotOf(flash.PeakFrame)].Add(flash);
        if (flash.IsPlateau)
        {
            plateaus.Add(flash);
        }
    }

    private bool IsClear(Flash flash) =>
        !spikes.Any(spike => Outshines(spike, flash)) && !Rivals(flash.Centre, flash.PeakFrame).Any() && !IsHidden(flash);

    private bool IsHidden(Flash flash) =>
        hidden.Any(box => box.Intersect(flash.Core).Volume > 0)
        || plateaus.Exists(plateau => plateau.Bounds.Intersect(flash.IsPlateau ? flash.Bounds : flash.Core).Volume > 0);

    private bool Outshines(ActionPotential spike, Flash flash)
    {
        if (flash.PeakFrame <= spike.FirstFrame - interval || flash.Onset > spike.LastFrame)
        {
            return false;
        }

        Region near = flash.Core.Region.Intersect(scene.Field);
        return spike.Cell is not { } cell || Enumerable.Range(near.Top, near.Height)
            .Any(y => cell.Pixels.Slice(scene.Field.IndexOf(y, near.Left), near.Width).Contains(true));
    }

    private IEnumerable<Flash> Rivals(Place place, int peakFrame) => Enumerable.Range(SlotOf(peakFrame) - 1, 3)
        .SelectMany(slot => bySlot.GetValueOrDefault(slot) ?? [])
        .Where(other => other.Centre.DistanceTo(place) < scene.Pixels(LeastDistance))
        .Where(other => Math.Abs(other.PeakFrame - peakFrame) < interval);

    private int SlotOf(int frame) => (int)(frame / interval);

    private bool IsInside(Place place) => inner.Contains((int)Math.Round(place.Y), (int)Math.Round(place.X));
}
