using System.Numerics;

namespace AstroBeats.Simulator;

/// <summary>Where and when a trait acts.</summary>
/// <param name="Trait">The trait.</param>
/// <param name="Where">Its frames and pixels.</param>
/// <param name="HidesEvents">Whether an event there would be lost. None is put there.</param>
internal sealed record Episode(Traits Trait, Box Where, bool HidesEvents);

/// <summary>The specimen, the camera and the timetable that a simulation's parts share while they are planned.</summary>
internal sealed class Scene
{
    // Lower streams belong to the parts of a movie without traits.
    private const int FirstTraitStream = 16;

    private readonly List<Episode> episodes = [];

    public Scene(SimulationSettings settings)
    {
        Settings = settings;
        Drift = new StageDrift(settings);
        Neuron = settings.Specimen is { } specimen
            ? specimen.Neuron.Mounted(Field.Grow(Drift.Margin), specimen.Mounting)
            : new Neuron(Field.Grow(Drift.Margin), settings.PixelSize, RandomDraws.Stream(settings.Seed, 0));
        Photons = settings.Photons ?? CameraChoice.Detector(settings).UsualPhotons;
        Cells = [new RestingLight(Neuron, settings, Photons)];
        Camera = CameraChoice.For(settings, Cells[0], Photons);
        Timetable = new Timetable(settings, Cells[0].Spikes);
    }

    public SimulationSettings Settings { get; }

    public StageDrift Drift { get; }

    /// <summary>The neuron that has the events.</summary>
    public Neuron Neuron { get; }

    /// <summary>That neuron's light, then any neighbour's.</summary>
    public List<RestingLight> Cells { get; }

    /// <summary>The background's photons a pixel and frame.</summary>
    public double Photons { get; }

    public Camera Camera { get; }

    public Timetable Timetable { get; }

    public IReadOnlyList<Episode> Episodes => episodes;

    public Region Field => new(0, 0, Settings.Height, Settings.Width);

    /// <summary>The side of a square with the field's area, in µm.</summary>
    public double Side => Math.Sqrt(Field.Area) * Settings.PixelSize;

    /// <summary>The photons of a thick shaft, above the background.</summary>
    public double ShaftPhotons => Cells[0].ShaftPhotons;

    public bool Has(Traits trait) => Settings.Traits.HasFlag(trait);

    /// <summary>A trait's own generator, so that adding a trait does not change the sizes and speeds of another.</summary>
    public Random RandomOf(Traits trait) =>
        RandomDraws.Stream(Settings.Seed, FirstTraitStream + BitOperations.TrailingZeroCount((long)trait));

    public double Pixels(double microns) => microns / Settings.PixelSize;

    public double Frames(double seconds) => seconds * Settings.FrameRate;

    public int WholeFrames(double seconds) => Math.Max(1, (int)Math.Round(Frames(seconds)));

    public double Seconds(double frames) => frames / Settings.FrameRate;

    /// <summary>Records that a trait acts on the whole movie.</summary>
    public void Note(Traits trait) => Note(trait, 0, Settings.Frames);

    /// <summary>Records where a trait acts: on some frames of a region, or of the whole field.</summary>
    public void Note(Traits trait, int start, int frames, Region? region = null, bool hidesEvents = false)
    {
        Box where = new Box(start, frames, region ?? Field).Intersect(new Box(0, Settings.Frames, Field));
        if (where.Volume > 0)
        {
            episodes.Add(new Episode(trait, where, hidesEvents));
        }
    }

    /// <summary>Every cell's action potentials. Where there are several cells, each names its own.</summary>
    public ActionPotentials FindActionPotentials()
    {
        if (Cells.Count == 1)
        {
            return new(Cells[0].Spikes);
        }

        DendriteMask[] masks = [.. Cells.Select(cell => cell.Neuron.MaskIn(Field))];
        int all = Math.Max(1, Enumerable.Range(0, Field.Area).Count(pixel => masks.Any(mask => mask.Pixels[pixel])));
        return new(Cells.Zip(masks).SelectMany(cell =>
            cell.First.Spikes.Select(spike => spike with { Cell = cell.Second, Coverage = (double)cell.Second.Area / all })));
    }
}
