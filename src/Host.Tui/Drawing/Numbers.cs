using System.Globalization;

namespace AstroBeats.Host.Tui;

/// <summary>Numbers as the screen shows them: short, and with a decimal point in every locale, as they must be typed.</summary>
internal static class Numbers
{
    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>About three digits; empty for NaN.</summary>
    public static string Short(double value) => double.IsNaN(value) ? "" : value.ToString(
        Math.Abs(value) switch
        {
            >= 1e7 or (> 0 and < 1e-4) => "0.#e0",
            _ when value == Math.Floor(value) => "0",
            >= 100 => "0",
            >= 10 => "0.0",
            >= 0.01 => "0.00",
            _ => "0.####",
        },
        CultureInfo.InvariantCulture);

    /// <summary>Such as "12 events" or "9 events after review".</summary>
    public static string Events(MovieResult result) =>
        Count(result.Figures.Events, "event") + (result.IsReviewed ? " after review" : "");

    public static string Count(int count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Place(Voxel voxel) => voxel.InWords();
}
