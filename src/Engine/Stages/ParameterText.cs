using System.Globalization;

namespace AstroBeats.Engine;

/// <summary>Parameter values to and from text, the same in every locale.</summary>
internal static class ParameterText
{
    public static bool Supports(Type type) => type.IsEnum || type == typeof(bool) || type == typeof(int) || type == typeof(float)
        || type == typeof(double) || type == typeof(string) || type == typeof(Distance) || type == typeof(Duration);

    public static string Format(object? value) =>
        value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    /// <summary>The number in a numeric value, whatever its unit; null for other values.</summary>
    public static double? NumberIn(object? value) => value switch
    {
        int number => number,
        float number => number,
        double number => number,
        Distance distance => distance.Value,
        Duration duration => duration.Value,
        _ => null,
    };

    /// <summary>The value, or null if the text is not one. A bare number keeps the unit of <paramref name="current"/>.</summary>
    public static object? Parse(string text, Type type, object? current)
    {
        if (type == typeof(string))
        {
            return text;
        }

        text = text.Trim();
        if (type.IsEnum)
        {
            string? name = Array.Find(Enum.GetNames(type), n => n.Equals(text, StringComparison.OrdinalIgnoreCase));
            return name is null ? null : Enum.Parse(type, name);
        }

        if (current is bool)
        {
            return bool.TryParse(text, out bool flag) ? flag : null;
        }

        string unit = new([.. text.Reverse().TakeWhile(char.IsLetter).Reverse()]);
        return !double.TryParse(text[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? null
            : (current, unit.ToLowerInvariant()) switch
            {
                (int, "") when number == (int)number => (object)(int)number,
                (float, "") => (float)number,
                (double, "") => number,
                (Distance { IsMicrons: false }, "") or (Distance, "px" or "pixel" or "pixels") => Distance.Pixels(number),
                (Distance, "" or "um" or "\u00b5m" or "\u03bcm") => Distance.Microns(number),
                (Duration { IsSeconds: false }, "") or (Duration, "frame" or "frames") => Duration.Frames(number),
                (Duration, "" or "s") => Duration.Seconds(number),
                (Duration, "ms") => Duration.Seconds(number / 1000),
                _ => null,
            };
    }

    public static string Expected(Type type) =>
        type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type))}"
        : type == typeof(bool) ? "true or false"
        : type == typeof(int) ? "a whole number"
        : type == typeof(Distance) ? "a length such as 7px or 1.1um"
        : type == typeof(Duration) ? "a time such as 2frames, 0.2s or 200ms"
        : "a number, with a point for decimals";
}
