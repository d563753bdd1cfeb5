using System.Globalization;

namespace AstroBeats.Formats;

/// <summary>Numbers and units as microscope software spells them. What is not understood is null.</summary>
internal static class MetadataUnits
{
    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    public static double? Microns(string? unit) => Plain(unit) switch
    {
        "um" or "micron" or "microns" or "micrometer" or "micrometers" or "micrometre" or "micrometres" => 1,
        "nm" or "nanometer" or "nanometers" or "nanometre" or "nanometres" => 1e-3,
        "mm" or "millimeter" or "millimeters" or "millimetre" or "millimetres" => 1e3,
        "cm" or "centimeter" or "centimeters" or "centimetre" or "centimetres" => 1e4,
        "m" or "meter" or "meters" or "metre" or "metres" => 1e6,
        "in" or "inch" or "inches" => 25_400,
        _ => null,
    };

    public static double? Seconds(string? unit) => Plain(unit) switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "millisec" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "usec" or "microsecond" or "microseconds" => 1e-6,
        "ns" => 1e-9,
        "min" or "minute" or "minutes" => 60,
        "h" or "hr" or "hour" or "hours" => 3600,
        _ => null,
    };

    // The micro sign, the Greek letter, and ImageJ's escapes for both.
    private static string? Plain(string? unit) => unit?.Trim().ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u')
        .Replace("\\u00b5", "u", StringComparison.Ordinal).Replace("\\u03bc", "u", StringComparison.Ordinal);
}
