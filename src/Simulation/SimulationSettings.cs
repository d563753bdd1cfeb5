using AstroBeats.Engine;

namespace AstroBeats.Simulator;

/// <summary>What a simulated movie holds. The same settings always give the same movie.</summary>
internal sealed record SimulationSettings
{
    private const double LeastSecondsForPlateaus = EventShapes.PlateauSeconds + 10;

    public int Seed { get; init; } = 1;

    public int Frames { get; init; } = 600;

    public int Height { get; init; } = 512;

    public int Width { get; init; } = 512;

    /// <summary>In Hz.</summary>
    public double FrameRate { get; init; } = 10;

    /// <summary>In µm.</summary>
    public double PixelSize { get; init; } = 0.16;

    /// <summary>
    /// The number of transients; when null, 150 a minute in a field of 82 µm, in proportion to the field's side.
    /// </summary>
    public int? Events { get; init; }

    /// <summary>Peaks over the pixel's noise are drawn log-uniformly from this to <see cref="MaxSnr"/>.</summary>
    public double MinSnr { get; init; } = 3;

    public double MaxSnr { get; init; } = 40;

    public NoiseModel Noise { get; init; }

    /// <summary>Photons a pixel and frame away from the neuron; when null, what is usual for the detector.</summary>
    public double? Photons { get; init; }

    /// <summary>The share of the neuron's brightness that is lost in the first minute, on average.</summary>
    public double Bleaching { get; init; } = 0.2;

    /// <summary>The standard deviation of slow, branch-scale changes in brightness, as a share of it.</summary>
    public double Swells { get; init; } = 0.05;

    public int ActionPotentials { get; init; } = 1;

    /// <summary>Pixels that the specimen travels over the whole movie.</summary>
    public double Drift { get; init; }

    public int HotPixels { get; init; }

    public int CosmicRays { get; init; }

    public Traits Traits { get; init; }

    /// <summary>
    /// In an experiment, the neuron that several movies share, with its synapses. Otherwise the seed makes one.
    /// </summary>
    public Specimen? Specimen { get; init; }

    public Calibration Calibration => new(PixelSize, FrameRate);

    public int EventCount => Events ?? (int)Math.Clamp(Math.Round(UsualEventCount), 1, 1e5);

    private double UsualEventCount => 150 * (Frames / FrameRate / 60) * Math.Sqrt((double)Height * Width) * PixelSize / 81.92;

    /// <exception cref="UsageException">A setting is out of range.</exception>
    public void Validate()
    {
        Require("The number of frames", Frames, 10, 1_000_000);
        Require("The height in pixels", Height, 16, 4096);
        Require("The width in pixels", Width, 16, 4096);
        Require("The frame rate in Hz", FrameRate, 1, 1000);
        Require("The pixel size in µm", PixelSize, 0.04, 1);
        Require("The number of events", EventCount, 0, 100_000);
        Require("The least SNR", MinSnr, 0.1, 200);
        Require("The greatest SNR", MaxSnr, MinSnr, 200);
        Require("The number of photons", Photons ?? 1, 0.1, 2000);
        Require("Bleaching", Bleaching, 0, 0.9);
        Require("The size of swells", Swells, 0, 0.3);
        Require("The number of action potentials", ActionPotentials, 0, Frames / 10);
        Require("The drift in pixels", Drift, 0, Math.Min(Height, Width) / 4.0);
        Require("The number of hot pixels", HotPixels, 0, Height * Width / 10);
        Require("The number of cosmic rays", CosmicRays, 0, 1_000_000);
        if (Traits.HasFlag(Traits.Plateaus) && Frames / FrameRate < LeastSecondsForPlateaus)
        {
            int frames = (int)Math.Ceiling(LeastSecondsForPlateaus * FrameRate);
            throw new UsageException($"Plateaus need a movie of {LeastSecondsForPlateaus} s. Ask for at least {frames} frames.");
        }

        Traits borders = Traits & (Traits.ZeroBorders | Traits.WhiteBorders | Traits.WrappedBorders);
        if (TraitNames.Of(borders).Count() > 1)
        {
            string names = string.Join(", ", TraitNames.Of(borders));
            throw new UsageException($"A movie has one kind of border. Choose one of {names}.");
        }
    }

    public static void Require(string name, double value, double least, double most)
    {
        if (!(value >= least && value <= most))
        {
            throw new UsageException(FormattableString.Invariant($"{name} cannot be {value}: it must be {least} to {most}."));
        }
    }
}
