using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>
/// A strip of small pictures of each event, less its resting image, packed into one sheet. The more events there are,
/// the fewer frames each gets, which keeps the report to a few megabytes.
/// </summary>
internal sealed class EventCrops
{
    public const int Side = 24;
    public const int TilesPerRow = 60;
    public const int MostEvents = 10_000;

    // Zero change is a little above black, so that the noise shows both ways.
    private const int Levels = 40;
    private const int Zero = 4;
    private static readonly int[] Heat = [0x05060C, 0x2A1458, 0x7A2080, 0xCC4068, 0xF88A4A, 0xFCD070, 0xFFFDE0];

    private readonly Subject subject;
    private readonly byte[] sheet;
    private readonly Strip?[] strips;

    public EventCrops(Subject subject)
    {
        int count = subject.Movie is null ? 0 : Math.Min(MostEvents, subject.Result.Events.Count);
        int[] steps = count <= 600 ? [-2, 0, 1, 2, 4] : count <= 1500 ? [-2, 0, 2] : [0];
        this.subject = subject;
        strips = new Strip?[subject.Result.Events.Count];
        sheet = new byte[((count * steps.Length / TilesPerRow) + 1) * TilesPerRow * Side * Side];
        List<Transient> events = count < strips.Length ? subject.ByStrength() : [.. subject.Result.Events];
        for (int i = 0; i < count; i++)
        {
            subject.Cancellation.ThrowIfCancellationRequested();
            strips[events[i].Id - 1] = Cut(events[i], i * steps.Length, steps);
        }
    }

    public Strip? this[Transient transient] => strips[transient.Id - 1];

    public string ToDataUri()
    {
        byte[] palette = new byte[3 * Levels];
        for (int i = 0; i < palette.Length; i++)
        {
            float position = i / 3 * (Heat.Length - 1f) / (Levels - 1);
            int stop = Math.Min((int)position, Heat.Length - 2);
            int shift = 16 - (8 * (i % 3));
            palette[i] = (byte)float.Lerp((Heat[stop] >> shift) & 255, (Heat[stop + 1] >> shift) & 255, position - stop);
        }

        return Png.DataUri(sheet, sheet.Length / (TilesPerRow * Side), TilesPerRow * Side, palette);
    }

    // Bins the window to the tile's size, then smooths with [1 2 1] each way, without which a dim event is lost in the noise.
    private static float[] Reduce(float[] window, int binning)
    {
        float[] tile = binning == 1 ? window : new float[Side * Side];
        float[] across = new float[Side * Side];
        for (int y = 0, at = 0; binning > 1 && y < Side * binning; y++)
        {
            for (int cell = y / binning * Side, last = cell + Side; cell < last; cell++)
            {
                for (int end = at + binning; at < end; at++)
                {
                    tile[cell] += window[at];
                }
            }
        }

        for (int i = 0; i < tile.Length; i++)
        {
            across[i] = tile[i % Side > 0 ? i - 1 : i] + (2 * tile[i]) + tile[i % Side < Side - 1 ? i + 1 : i];
        }

        for (int i = 0; i < tile.Length; i++)
        {
            tile[i] = across[i >= Side ? i - Side : i] + (2 * across[i]) + across[i + Side < tile.Length ? i + Side : i];
        }

        return tile;
    }

    private Strip Cut(Transient transient, int firstTile, int[] steps)
    {
        Outline outline = subject.OutlineOf(transient);
        Region extent = outline.Extent;
        int binning = ((Math.Max(extent.Height, extent.Width) * 6 / 5) + Side - 1) / Side;
        int side = Side * binning;
        int peak = transient.Peak.Frame;
        var region = new Region(extent.Top + ((extent.Height - side) / 2), extent.Left + ((extent.Width - side) / 2), side, side);
        MovieResult result = subject.Result;
        var window = new EventWindow(subject.Movie!, result.Facts.Reference, transient, region, result.FramesLeftOut);
        float[] atPeak = Reduce(window.Change(peak), binning);
        float top = 0;
        for (int i = 0; i < atPeak.Length; i++)
        {
            bool inside = extent.Grow(binning).Contains(region.Top + (i / Side * binning), region.Left + (i % Side * binning));
            top = inside && atPeak[i] > top ? atPeak[i] : top;
        }

        int stride = Math.Max(1, (window.Last - peak + 2) / 4);
        float gain = top > 0 ? (Levels - 1 - Zero) / top : 0;
        int[] frames = new int[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            frames[i] = Math.Clamp(
                steps[i] < 0 ? Math.Min(window.First - 1, peak - 2) : peak + (steps[i] * stride),
                0,
                subject.Bounds.Frames - 1);
            float[] tile = frames[i] == peak ? atPeak : Reduce(window.Change(frames[i]), binning);
            int corner = (((firstTile + i) / TilesPerRow * TilesPerRow * Side) + ((firstTile + i) % TilesPerRow)) * Side;
            for (int cell = 0; cell < tile.Length; cell++)
            {
                sheet[corner + (cell / Side * TilesPerRow * Side) + (cell % Side)] = (byte)Math.Clamp(
                    (tile[cell] * gain) + Zero + 0.5f, 0, Levels - 1);
            }
        }

        return new Strip(firstTile, frames, region);
    }

    /// <summary>An event's tiles in the sheet, the frame of each, and the pixels that they show.</summary>
    public sealed record Strip(int FirstTile, int[] Frames, Region Region);
}
