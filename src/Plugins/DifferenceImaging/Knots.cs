namespace AstroBeats.Plugins;

/// <summary>Evenly spaced windows of frames. A statistic is taken in each, and interpolated between their centres.</summary>
internal sealed class Knots(int frames, int window, int step)
{
    public int Window { get; } = Math.Min(window, frames);

    public int Step { get; } = Math.Min(step, frames);

    public int Count => ((frames - Window) / Step) + 1;

    /// <summary>The knots on each side of a frame, and its share of the way from one to the other.</summary>
    public (int Low, int High, float Part) Around(int frame)
    {
        double position = Math.Clamp((frame - (Window / 2.0)) / Step, 0, Count - 1);
        return ((int)position, (int)Math.Ceiling(position), (float)(position % 1));
    }

    /// <summary>The box grown in time to every frame that its statistics depend on.</summary>
    public Box Support(Box box)
    {
        int start = Math.Min(box.Start, Around(box.Start).Low * Step);
        return box with { Start = start, Frames = Math.Max(box.End, (Around(box.End - 1).High * Step) + Window) - start };
    }
}
