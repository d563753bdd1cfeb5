namespace AstroBeats.Evaluation;

/// <summary>An event that is known to be there. Its position is 0-based, and may lie between pixels.</summary>
internal sealed record TrueEvent(string Id, double Frame, double Y, double X)
{
    /// <summary>Null when the truth does not say.</summary>
    public string? Kind { get; init; }

    /// <summary>Its peak over the pixel's noise; NaN, like the other measurements, when it is not known.</summary>
    public double Snr { get; init; } = double.NaN;

    public double Amplitude { get; init; } = double.NaN;

    public double Decay { get; init; } = double.NaN;

    /// <summary>Its pixels on one frame, usually its own; empty when nobody outlined it.</summary>
    public IReadOnlyList<Voxel> Outline { get; init; } = [];

    public Voxel Voxel => new(Nearest(Frame), Nearest(Y), Nearest(X));

    public static TrueEvent From(Transient transient) =>
        new(FormattableString.Invariant($"{transient.Id}"), transient.Peak.Frame, transient.Peak.Y, transient.Peak.X)
        {
            Kind = transient.Kind == EventKinds.Unclassified ? null : transient.Kind,
            Snr = transient[FlashTruth.Snr],
            Amplitude = transient[FlashTruth.Amplitude],
            Decay = transient[FlashTruth.Decay],
            Outline = Array.FindAll(transient.Voxels.ToArray(), voxel => voxel.Frame == transient.Peak.Frame),
        };

    public TrueEvent Later(int frames) =>
        this with { Frame = Frame + frames, Outline = [.. Outline.Select(voxel => voxel with { Frame = voxel.Frame + frames })] };

    private static int Nearest(double value) => (int)Math.Floor(value + 0.5);
}
