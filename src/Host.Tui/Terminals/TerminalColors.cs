using System.Globalization;
using Terminal.Gui.Drawing;

namespace AstroBeats.Host.Tui;

/// <summary>Finds out which colours a terminal has, and spells a colour as the nearest of them.</summary>
internal static class TerminalColors
{
    // In the order of their escape codes, from 31. Text uses these, so that it follows the user's light or dark theme.
    private static readonly Color[] Themed =
    [
        new(ColorName16.Red), new(ColorName16.Green), new(ColorName16.Yellow),
        new(ColorName16.Blue), new(ColorName16.Magenta), new(ColorName16.Cyan),
    ];

    private static readonly int[] CubeLevels = [0, 95, 135, 175, 215, 255];

    public static ColorDepth Detect(Func<string, string?> variable)
    {
        string term = variable("TERM") ?? "";
        return !string.IsNullOrEmpty(variable("NO_COLOR")) || term.StartsWith("vt", StringComparison.Ordinal) ? ColorDepth.None
            : variable("COLORTERM") is "truecolor" or "24bit" || term.EndsWith("direct", StringComparison.Ordinal)
                || variable("WT_SESSION") is not null ? ColorDepth.True
            : term.Contains("256", StringComparison.Ordinal) || term is "xterm-kitty" or "xterm-ghostty" or "alacritty" or "foot"
                ? ColorDepth.Indexed
            : ColorDepth.Sixteen;
    }

    /// <summary>The parameters of the escape sequence that selects a colour, each after a semicolon.</summary>
    public static string Code(Color color, ColorDepth depth, bool background)
    {
        int shift = background ? 10 : 0;
        int themed = Array.IndexOf(Themed, color);
        IFormatProvider plain = CultureInfo.InvariantCulture;
        return depth == ColorDepth.None ? ""
            : color == Color.None ? string.Create(plain, $";{39 + shift}")
            : themed >= 0 ? string.Create(plain, $";{31 + themed + shift}")
            : depth == ColorDepth.True ? string.Create(plain, $";{38 + shift};2;{color.R};{color.G};{color.B}")
            : depth == ColorDepth.Indexed ? string.Create(plain, $";{38 + shift};5;{Indexed(color)}")
            : string.Create(plain, $";{Basic(color) + shift}");
    }

    // xterm's palette: a 6×6×6 cube from 16, then 24 greys from 232, at 8, 18, ... 238.
    private static int Indexed(Color color)
    {
        if (color.R == color.G && color.G == color.B)
        {
            return color.R < 4 ? 16 : color.R > 246 ? 231 : 232 + Math.Clamp((color.R - 3) / 10, 0, 23);
        }

        static int Level(byte value) => Array.IndexOf(CubeLevels, CubeLevels.MinBy(level => Math.Abs(level - value)));
        return 16 + (36 * Level(color.R)) + (6 * Level(color.G)) + Level(color.B);
    }

    // By hue rather than by distance, which would tint the greys of a movie.
    private static int Basic(Color color)
    {
        int most = Math.Max(color.R, Math.Max(color.G, color.B));
        int least = Math.Min(color.R, Math.Min(color.G, color.B));
        if (most - least < 70)
        {
            return most < 50 ? 30 : most < 125 ? 90 : most < 205 ? 37 : 97;
        }

        int middle = (most + least) / 2;
        return (most > 225 ? 90 : 30) + (color.R > middle ? 1 : 0) + (color.G > middle ? 2 : 0) + (color.B > middle ? 4 : 0);
    }
}
