namespace AstroBeats.Simulator;

/// <summary>The traits that change what events look like, or add events of their own.</summary>
internal sealed class EventShapes(Scene scene, FlashPlanner planner)
{
    public const double PlateauSeconds = 20;

    private const double SecondsBetweenBursts = 6;
    private const double SecondsBetweenTrains = 12;
    private const double SecondsBetweenPlateaus = 15;

    // The share of synaptic events that get a second spot, or a halo.
    private const double ReshapedShare = 0.6;

    public void Apply()
    {
        if (scene.Has(Traits.Plateaus))
        {
            AddEvery(SecondsBetweenPlateaus, Traits.Plateaus, Plateau);
        }

        if (scene.Has(Traits.Trains))
        {
            AddEvery(SecondsBetweenTrains, Traits.Trains, Train);
        }

        if (scene.Has(Traits.Bursts))
        {
            AddEvery(SecondsBetweenBursts, Traits.Bursts, Burst);
        }

        planner.AddOrdinary();
        AddDuringNeighboursSpikes();
        Reshape(Traits.TwoSpots, WithSecondSpot);
        Reshape(Traits.Halos, WithHalo);
        if (scene.Has(Traits.Dimming))
        {
            planner.Change(ConfinedToIndicator);
        }
    }

    private void AddEvery(double seconds, Traits trait, Func<Random, Flash[]> draw)
    {
        Random random = scene.RandomOf(trait);
        for (int count = 0; count < scene.Seconds(scene.Settings.Frames) / seconds; count++)
        {
            if (planner.TryAdd(() => draw(random)) is [Flash first, ..] added)
            {
                scene.Note(trait, first.Onset, added[^1].Bounds.End - first.Onset, first.Bounds.Region);
            }
        }
    }

    // A detector that stops looking while any cell fires would miss these.
    private void AddDuringNeighboursSpikes()
    {
        Random random = scene.RandomOf(Traits.SecondCell);
        foreach (ActionPotential spike in scene.Cells.Skip(1).SelectMany(cell => cell.Spikes))
        {
            planner.TryAdd(() => [planner.Synaptic() with { Onset = spike.Frame, Snr = PlainSnr(random) }]);
        }
    }

    private void Reshape(Traits trait, Func<Flash, Random, Flash> reshape)
    {
        if (scene.Has(trait))
        {
            Random random = scene.RandomOf(trait);
            planner.Change(flash =>
            {
                bool isLone = flash.Kind == EventKinds.Synaptic && flash.Snr is null;
                Flash changed = isLone && random.NextDouble() < ReshapedShare ? reshape(flash, random) : flash;
                if (!ReferenceEquals(changed, flash))
                {
                    scene.Note(trait, changed.Onset, changed.Course.Length, changed.Bounds.Region);
                }

                return changed;
            });
        }
    }

    // A few releases at one synapse, at uneven intervals and of uneven sizes.
    private Flash[] Burst(Random random)
    {
        double snr = PlainSnr(random);
        return Repeat(random, random.Next(2, 5), () => random.Between(0.35, 0.9), _ => snr * random.Between(0.65, 1));
    }

    // Regular releases that facilitate, so that the peaks ride on a slow rise.
    private Flash[] Train(Random random)
    {
        const double FirstShare = 0.5;
        int count = random.Next(6, 9);
        double seconds = random.Between(0.3, 0.5);
        double snr = PlainSnr(random);
        return Repeat(random, count, () => seconds, index => snr * double.Lerp(FirstShare, 1, index / (count - 1.0)));
    }

    private Flash[] Repeat(Random random, int count, Func<double> nextInterval, Func<int, double> snrOf)
    {
        Flash flash = planner.Synaptic();
        double decay = scene.Frames(random.Between(0.2, 0.35));
        float[] course = TimeCourse.Sample(scene.Frames(0.05), decay, random.NextDouble());
        var peaks = new Flash[count];
        int onset = flash.Onset;
        for (int index = 0; index < count; index++)
        {
            peaks[index] = flash with { Onset = onset, Course = course, Snr = snrOf(index) };
            onset += Math.Max(TimeCourse.LeastFramesBetweenPeaks, scene.WholeFrames(nextInterval()));
        }

        return peaks;
    }

    private Flash[] Plateau(Random random)
    {
        const double RestBefore = 2;
        const double RiseAndFall = 6;
        float[] course = TimeCourse.Plateau(
            scene.Frames(random.Between(0.6, 1.5)), scene.Frames(PlateauSeconds), scene.Frames(random.Between(0.8, 1.6)));
        double latest = scene.Seconds(scene.Settings.Frames) - PlateauSeconds - RiseAndFall;
        Flash flash = planner.Dendritic() with
        {
            Onset = scene.WholeFrames(random.Between(RestBefore, latest)),
            Course = course,
            Spread = 0,
            Snr = PlainSnr(random),
            IsPlateau = true,
        };
        return [flash with { WidestSigma = flash.Sigma }];
    }

    // The second spot lies where the neuron is brightest at that distance: usually the spine's neck, or the shaft.
    private Flash WithSecondSpot(Flash flash, Random random)
    {
        const int Directions = 16;
        double distance = scene.Pixels(random.Between(0.9, 1.35));
        Place second = Enumerable.Range(0, Directions)
            .Select(index => flash.Centre.Step(Math.Tau * index / Directions, distance))
            .MaxBy(scene.Neuron.At);
        double sigma = Math.Max(Flash.NarrowestSigma, scene.Pixels(random.Between(0.24, 0.3)));
        var companion = new Companion(second, sigma, Height: random.Between(0.55, 0.8));
        Flash changed = flash with { Sigma = sigma, WidestSigma = sigma, Stretch = 1, Companions = [companion] };
        return planner.IsAloneAt(second, flash) ? changed : flash;
    }

    // Scattered and out-of-focus light, too faint to be part of the outline.
    private Flash WithHalo(Flash flash, Random random)
    {
        var halo = new Companion(flash.Centre, scene.Pixels(random.Between(1.4, 2.6)), Height: random.Between(0.1, 0.2));
        return flash with { Companions = [.. flash.Companions, halo] };
    }

    // Only light that the indicator gives can be taken away.
    private Flash ConfinedToIndicator(Flash flash)
    {
        Func<int, int, float> share = planner.ShareOfBrightnessAt(flash.Centre);
        return flash with { Indicator = share, CompanionsIndicator = share };
    }

    // From the upper half of the range, so that each peak is plain to see.
    private double PlainSnr(Random random) =>
        random.LogBetween(Math.Sqrt(scene.Settings.MinSnr * scene.Settings.MaxSnr), scene.Settings.MaxSnr);
}
