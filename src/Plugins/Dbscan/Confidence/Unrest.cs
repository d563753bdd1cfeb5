namespace AstroBeats.Plugins;

/// <summary>
/// Tells the places and moments where strong decoys crowd from the calm rest of the movie. Each is then judged by its own decoys,
/// so that a bad corner or a bad frame neither floods the result nor casts doubt on events elsewhere.
/// </summary>
internal sealed class Unrest
{
    // Noise alone makes a decoy this strong about once in a movie.
    private const float Strong = 5.5f;

    // A place is restless with this many other strong decoys nearby, and a moment with this many anywhere.
    private const int FewestNearby = 2;
    private const int FewestAtOnce = 4;

    // Nearby is within this distance and time, and these many pixels and frames on any microscope.
    private const int FewestPixels = 8;
    private const int FewestFrames = 50;
    private static readonly Distance Nearby = Distance.Microns(2.5);
    private static readonly Duration Lasting = Duration.Seconds(15);

    private readonly Voxel[] peaks;
    private readonly BoxIndex index;
    private readonly Dictionary<int, int> byFrame;

    public Unrest(IEnumerable<Detection> decoys, Calibration scale)
    {
        peaks = [.. decoys.Where(decoy => decoy.Strength >= Strong).Select(decoy => decoy.Peak)];
        int frames = scale.WholeFrames(Lasting, FewestFrames);
        int pixels = scale.WholePixels(Nearby, FewestPixels);
        index = new BoxIndex(peaks.Select(peak => Box.Of(peak).Grow(frames, pixels)));
        byFrame = peaks.CountBy(peak => peak.Frame).ToDictionary();
    }

    public bool Surrounds(Detection detection)
    {
        Voxel peak = detection.Peak;
        int atOnce = Enumerable.Range(peak.Frame - 1, 3).Sum(frame => byFrame.GetValueOrDefault(frame));
        return atOnce >= FewestAtOnce
            || index.Overlapping(Box.Of(peak)).Where(i => peaks[i] != peak).Skip(FewestNearby - 1).Any();
    }
}
