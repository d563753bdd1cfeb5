namespace AstroBeats.Engine;

/// <summary>
/// A small made-up recording, and every standard product for it, so that any stage can be run without the stages before it.
/// Dendrites cross a noisy field, and some of the transients touch the corners and the first and last frames.
/// </summary>
internal sealed record Scene(int Frames, int Height, int Width)
{
    private const float Rest = 100;
    private const float Dendrite = 200;
    private const float Noise = 5;
    private const float PeakSigma = 40;
    private const int Reach = 9;
    private const int Length = 10;

    /// <summary>Its sides are primes, so that vector loops have tails and binning leaves a remainder.</summary>
    public static Scene Typical { get; } = new(97, 53, 67);

    public static Calibration Calibration { get; } = new(0.16, 10);

    /// <summary>When set, every voxel has this value and nothing happens.</summary>
    public float? Constant { get; init; }

    public int Binning { get; init; } = 1;

    public Box Bounds => new(0, Frames, new Region(0, 0, Height, Width));

    private Voxel[] Peaks =>
        Constant is not null
            ? []
            :
            [
                .. new Voxel[]
                {
                    new(0, 0, 0),
                    new(Frames / 4, Height / 3, Width / 4),
                    new(Frames / 4, 2 * Height / 3, 3 * Width / 4),
                    new(Frames / 2, Height / 2, Width / 2),
                    new(2 * Frames / 3, Height / 3, Width / 4),
                    new(Frames - 1, Height - 1, Width - 1),
                }.Distinct(),
            ];

    /// <summary>The standard products by type. <paramref name="onRead"/> is told how many pixels each read covers.</summary>
    public Dictionary<Type, object> Products(Action<int>? onRead = null)
    {
        Voxel[] peaks = Peaks;
        var movie = new ComputedMovie(Bounds, voxel => Constant ?? Brightness(voxel) + (Noise * Signal(voxel, peaks)), onRead);
        var map = new ComputedMap(movie, Binning, voxel => Constant is null ? Signal(voxel, peaks) : 0, onRead);
        Detection[] detections =
            [.. peaks.Select(peak => Detect(map, peak)).OfType<Detection>().DistinctBy(detection => detection.Peak)];
        bool[] mask = [.. Enumerable.Range(0, Height * Width).Select(i => Constant is null && OnDendrite(i / Width, i % Width))];
        return new()
        {
            [typeof(Movie)] = movie,
            [typeof(SignalMap)] = map,
            [typeof(DendriteMask)] = new DendriteMask(mask, Height, Width),
            [typeof(Detections)] = new Detections(detections) { Threshold = PeakSigma / 4, Decoys = [] },
            [typeof(Events)] = new Events(detections.Select(detection => Transient.From(detection, detection.Voxels))),
            [typeof(ActionPotentials)] = new ActionPotentials([]),
            [typeof(Sites)] = new Sites([]),
            [typeof(NamedRegions)] = NamedRegions.None,
            [typeof(CentreLines)] = new CentreLines([]),
            [typeof(Drift)] = new Drift(Enumerable.Repeat(default(Shift), Frames)),
        };
    }

    public override string ToString() =>
        $"{Frames} frames of {Width}×{Height} pixels{(Constant is { } value ? $", all {value}" : "")}";

    private static float Signal(Voxel voxel, Voxel[] peaks)
    {
        float signal = Gaussian(voxel);
        foreach (Voxel peak in peaks)
        {
            var age = voxel.Frame - peak.Frame;
            var down = voxel.Y - peak.Y;
            var right = voxel.X - peak.X;
            if (age is >= 0 and < Length && Math.Abs(down) <= Reach && Math.Abs(right) <= Reach)
            {
                signal += PeakSigma * MathF.Exp((-age / 2f) - (((down * down) + (right * right)) / 16f));
            }
        }

        return signal;
    }

    // SplitMix64 of the position. The sum of four uniform bytes has mean 510 and deviation 147.8.
    private static float Gaussian(Voxel voxel)
    {
        ulong bits = ((ulong)voxel.Frame << 40 | (ulong)(uint)voxel.Y << 20 | (uint)voxel.X) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((byte)(bits >> 32) + (byte)(bits >> 40) + (byte)(bits >> 48) + (byte)(bits >> 56) - 510) / 147.8f;
    }

    private static Detection? Detect(SignalMap map, Voxel peak)
    {
        if (map.Bounds.Volume == 0)
        {
            return null;
        }

        Box box = Box.Of(map.CellOf(peak)).Grow(3, 5 / map.Binning).Intersect(map.Bounds);
        float[] values = map.Read(box);
        int[] bright = [.. Enumerable.Range(0, values.Length).Where(i => values[i] >= PeakSigma / 4)];
        var (top, left, height, width) = box.Region;
        Voxel[] cells = Array.ConvertAll(
            bright, i => new Voxel(box.Start + (i / width / height), top + (i / width % height), left + (i % width)));
        return Detection.FromCells(cells, Array.ConvertAll(bright, i => values[i]), map.Binning);
    }

    private bool OnDendrite(int y, int x) => Math.Abs((y * Width) - (x * Height)) <= 2 * Width || Math.Abs(y - (Height / 3)) <= 1;

    private float Brightness(Voxel voxel) => Rest + (OnDendrite(voxel.Y, voxel.X) ? Dendrite : 0);
}
