using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>The frame grabber loses some pixels, so the rest of that frame is shifted along its rows and wraps round.</summary>
internal sealed class TornFrames : Effect
{
    private const double SecondsApart = 8;

    private readonly int width;
    private readonly Dictionary<int, (int Row, int Columns)> tears = [];

    public TornFrames(Scene scene, Random random)
        : base(Layer.Readout)
    {
        int height = scene.Field.Height;
        width = scene.Field.Width;
        foreach (int wanted in scene.Timetable.Moments(SecondsApart, random))
        {
            int row = (int)(height * random.Between(0.1, 0.75));
            int columns = (int)Math.Ceiling(width * random.LogBetween(0.02, 0.4));
            if (scene.Timetable.Reserve(wanted, 1) is int frame)
            {
                tears[frame] = (row, columns);
                scene.Note(Traits.TornFrames, frame, 1, new Region(row, 0, height - row, width), hidesEvents: true);
            }
        }
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        if (!tears.TryGetValue(frame, out var tear))
        {
            behind(frame, region, pixels);
            return;
        }

        Region rows = region with { Left = 0, Width = width };
        using var whole = new Scratch(rows.Area);
        behind(frame, rows, whole.Span);
        for (int y = region.Top; y < region.Bottom; y++)
        {
            int lost = y >= tear.Row ? tear.Columns : 0;
            for (int x = region.Left; x < region.Right; x++)
            {
                pixels[region.IndexOf(y, x)] = whole.Span[rows.IndexOf(y, (x + lost) % width)];
            }
        }
    }
}
