namespace AstroBeats.Plugins;

/// <summary>Tells from its outline and its time course that a detection is no transient.</summary>
/// <param name="leastWidth">The least width at half the height, in pixels.</param>
/// <param name="riseFrames">The most frames in which an event climbs from half its height.</param>
/// <param name="darkness">What it takes to tell unlit ground; null when the camera is not known.</param>
internal sealed class Flaws(double leastWidth, int riseFrames, Darkness? darkness)
{
    // Shares of its height: a trace is lit above the first and dark below the second.
    private const float Lit = 0.5f;
    private const float Dark = 0.4f;

    // A step is this share of the height, and this many deviations of the noise besides.
    private const float LeastStep = 0.25f;
    private const float Significance = 3;

    /// <summary>Why this is no transient, or null.</summary>
    public string? Of(Footprint footprint) =>
        !(footprint.Outline.Height > 0) ? "no rise above the frames before"
        : IsSwell(footprint) ? "rises more slowly than MaxRise"
        : IsSpeck(footprint) ? "narrower than MinWidth"
        : IsStrayPhotons(footprint) ? "one frame on unlit ground"
        : null;

    private bool IsSwell(Footprint footprint)
    {
        // Several frames are averaged, so that noise alone does not fail a faint event; none from before its rest, which
        // would be an earlier event's.
        Pulse pulse = footprint.Pulse;
        int end = pulse.Peak - riseFrames + 1;
        int start = end - riseFrames;
        return start >= pulse.RestStart && pulse.Onset > 0 && footprint.Course[start..end].Average() > Lit && !HasStep(footprint);
    }

    // A burst climbs in steps, and a long event may reach its highest frame well after its own. A swell has no step at all.
    private bool HasStep(Footprint footprint)
    {
        float[] course = footprint.Course;
        float least = LeastStep + (Significance * MathF.Sqrt(2) * footprint.CourseNoise);
        float Step(int frame) => course[frame] - course[Math.Max(0, frame - riseFrames)..frame].Min();
        return Enumerable.Range(1, footprint.Pulse.Peak).Any(frame => Step(frame) > least);
    }

    // Noise can make one pixel of a faint event stand out, but not hold most of its light.
    private bool IsSpeck(Footprint footprint)
    {
        Contour half = footprint.HalfHeight();
        float light = footprint.Outline.Pixels.Sum(pixel => footprint.Image[pixel]);
        return 2 * Math.Sqrt(half.Pixels.Length / Math.PI) < leastWidth && half.Height * half.Pixels.Length > light / 2;
    }

    // Where there is no indicator to brighten, one small frame of light is a chance cluster of photons or a passing speck.
    private bool IsStrayPhotons(Footprint footprint)
    {
        int peak = footprint.Pulse.Peak;
        bool IsDark(int frame) => frame < 0 || frame >= footprint.Course.Length || footprint.Course[frame] < Dark;
        return IsDark(peak - 1) && IsDark(peak + 1) && darkness?.Holds(footprint) == true;
    }
}
