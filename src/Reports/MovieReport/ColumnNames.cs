namespace AstroBeats.Reports;

/// <summary>Headings for the columns of <c>events.csv</c>.</summary>
internal static class ColumnNames
{
    private static readonly string[][] Units =
    [
        ["_um_per_s", "µm/s"], ["_um2", "µm²"], ["_um", "µm"], ["_s", "s"], ["_px", "px"], ["_sigma", "σ"], ["_dff", "ΔF/F0"],
            ["_voxels", "voxels"],
    ];

    /// <summary>"Area (µm²)" for <c>area_um2</c>.</summary>
    public static string Heading(string column)
    {
        string[]? unit = Array.Find(Units, pair =>
            column.Length > pair[0].Length && column.EndsWith(pair[0], StringComparison.Ordinal));
        string words = (unit is null ? column : column[..^unit[0].Length]).Replace('_', ' ');
        words = words switch { "snr" => "SNR", "x" or "y" => words, _ => char.ToUpperInvariant(words[0]) + words[1..] };
        return unit is null ? words : $"{words} ({unit[1]})";
    }
}
