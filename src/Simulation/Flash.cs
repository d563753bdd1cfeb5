namespace AstroBeats.Simulator;

/// <summary>More light of the same event: a round Gaussian, whose height is a share of the event's.</summary>
internal sealed record Companion(Place Centre, double Sigma, double Height);

/// <summary>The light that one made-up transient adds: an elliptical Gaussian that may widen, times a time course.</summary>
/// <param name="Centre">Where it starts.</param>
/// <param name="Onset">The frame of the first value of <paramref name="Course"/>.</param>
/// <param name="Course">Its brightness on each frame, with a peak of 1.</param>
/// <param name="Sigma">The Gaussian's narrower width at onset, in pixels.</param>
internal sealed record Flash(Place Centre, int Onset, float[] Course, double Sigma)
{
    /// <summary>In pixels. A narrower spot would change its light as it moved between pixels.</summary>
    public const double NarrowestSigma = 0.6;

    public string Kind { get; init; } = EventKinds.Synaptic;

    /// <summary>The longer axis over the shorter.</summary>
    public double Stretch { get; init; } = 1;

    public double Angle { get; init; }

    /// <summary>Diffusion: what each frame adds to the Gaussian's variance, in square pixels.</summary>
    public double Spread { get; init; }

    /// <summary>The width in pixels at which buffering stops the spread.</summary>
    public double WidestSigma { get; init; } = Sigma;

    /// <summary>How much indicator each pixel holds, when the light is confined to the neuron.</summary>
    public Func<int, int, float>? Indicator { get; init; }

    /// <summary>A second hot spot, or a halo.</summary>
    public Companion[] Companions { get; init; } = [];

    /// <summary>What confines the companions' light, if anything does.</summary>
    public Func<int, int, float>? CompanionsIndicator { get; init; }

    /// <summary>The signal-to-noise ratio that it is to have; null for any in the settings' range.</summary>
    public double? Snr { get; init; }

    public bool IsPlateau { get; init; }

    /// <summary>What multiplies the shape.</summary>
    public double Scale { get; init; } = 1;

    public int PeakFrame => Onset + Array.IndexOf(Course, 1);

    /// <summary>The voxels that it lights, which may reach outside the movie.</summary>
    public Box Bounds => new(Onset, Course.Length, Within(Companions
        .Select(other => Centre.DistanceTo(other.Centre) + (Spot.Reach * other.Sigma))
        .Append(Spot.Reach * WidestSigma * Stretch)
        .Max()));

    /// <summary>The voxels that must be in view for it to be found: its middle, from rest until it has faded.</summary>
    public Box Core
    {
        get
        {
            const int RestFrames = 2;
            int last = IsPlateau ? PeakFrame : Onset + Array.FindLastIndex(Course, value => value >= FlashTruth.OutlineLevel);
            return new Box(Onset - RestFrames, last - Onset + RestFrames + 1, Within(2 * Sigma * Stretch));
        }
    }

    /// <summary>Adds its light on a frame to the pixels of a region.</summary>
    public void AddTo(int frame, Region region, Span<float> pixels)
    {
        if (frame < Onset || frame >= Onset + Course.Length)
        {
            return;
        }

        Region lit = Bounds.Region.Intersect(region);
        double variance = Math.Min((Sigma * Sigma) + (Spread * (frame - Onset)), WidestSigma * WidestSigma);
        float height = (float)(Scale * Course[frame - Onset]);
        var (sine, cosine) = Math.SinCos(Angle);
        for (int y = lit.Top; y < lit.Bottom; y++)
        {
            for (int x = lit.Left; x < lit.Right; x++)
            {
                double along = (((x - Centre.X) * cosine) + ((y - Centre.Y) * sine)) / Stretch;
                double across = ((y - Centre.Y) * cosine) - ((x - Centre.X) * sine);
                float shape = MathF.Exp((float)(-((along * along) + (across * across)) / (2 * variance)));
                pixels[region.IndexOf(y, x)] += height * shape * (Indicator?.Invoke(y, x) ?? 1);
                foreach (Companion other in Companions)
                {
                    double more = height * other.Height * Spot.Shape(other.Centre.DistanceTo(new Place(y, x)), other.Sigma);
                    pixels[region.IndexOf(y, x)] += (float)more * (CompanionsIndicator?.Invoke(y, x) ?? 1);
                }
            }
        }
    }

    private Region Within(double pixels) => new Region((int)Centre.Y, (int)Centre.X, 2, 2).Grow((int)Math.Ceiling(pixels));
}

/// <summary>Flashes, found quickly by frame.</summary>
internal sealed class FlashList(IEnumerable<Flash> flashes)
{
    private const int FramesPerBlock = 16;

    private readonly ILookup<int, Flash> byBlock = flashes
        .SelectMany(flash => Enumerable.Range(flash.Onset, flash.Course.Length).Select(frame => frame / FramesPerBlock).Distinct()
            .Select(block => (block, flash)))
        .ToLookup(entry => entry.block, entry => entry.flash);

    public void AddTo(int frame, Region region, Span<float> pixels)
    {
        foreach (Flash flash in byBlock[frame / FramesPerBlock])
        {
            flash.AddTo(frame, region, pixels);
        }
    }
}
