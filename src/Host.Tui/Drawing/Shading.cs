using Terminal.Gui.Drawing;

namespace AstroBeats.Host.Tui;

/// <summary>Turns values into colours: greys for fluorescence, and a heat scale for changes in it.</summary>
/// <param name="Black">The value shown darkest.</param>
/// <param name="White">The value shown brightest.</param>
/// <param name="IsHeat">Whether to use the heat scale.</param>
internal readonly record struct Shading(float Black, float White, bool IsHeat = false)
{
    // Lifts thin dendrites, which are far dimmer than the soma that sets the white point.
    private const float Gamma = 0.65f;

    // Few enough that noise leaves many cells of a playing movie unchanged, and so unsent.
    private const int Levels = 48;

    private static readonly Color[] Heat =
    [
        new(0, 0, 0), new(30, 12, 66), new(120, 28, 130), new(210, 60, 70),
        new(250, 150, 20), new(255, 235, 90), new(255, 255, 235),
    ];

    /// <summary>From the background to just under the brightest pixels.</summary>
    public static Shading Automatic(float[] pixels, double darkShare = 0.25)
    {
        float[] copy = [.. pixels];
        float black = Robust.Quantile(copy, darkShare);
        float white = Robust.Quantile(copy, 0.9997);
        return new Shading(black, white > black ? white : Math.Max(copy.Max(), MathF.BitIncrement(black)));
    }

    /// <summary>The brightness of a value, from 0 to 1.</summary>
    public float Level(float value)
    {
        float share = value > Black ? Math.Min(1, (value - Black) / (White - Black)) : 0;
        return MathF.Round((IsHeat ? share : MathF.Pow(share, Gamma)) * Levels) / Levels;
    }

    public Color ColorOf(float level)
    {
        if (!IsHeat)
        {
            int grey = (int)(level * 255);
            return new Color(grey, grey, grey);
        }

        float position = level * (Heat.Length - 1);
        int index = Math.Min((int)position, Heat.Length - 2);
        int Mix(byte from, byte to) => (int)float.Lerp(from, to, position - index);
        return new Color(
            Mix(Heat[index].R, Heat[index + 1].R), Mix(Heat[index].G, Heat[index + 1].G), Mix(Heat[index].B, Heat[index + 1].B));
    }
}
