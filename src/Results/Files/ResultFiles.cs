namespace AstroBeats.Results;

/// <summary>The names of the files in a result folder.</summary>
internal static class ResultFiles
{
    public const string Record = "run.json";
    public const string Events = "events.csv";
    public const string Reviewed = "reviewed.csv";
    public const string ActionPotentials = "action_potentials.csv";
    public const string Artefacts = "artefacts.csv";
    public const string Drift = "drift.csv";
    public const string Traces = "traces.csv";
    public const string SiteTraces = "site_traces.csv";
    public const string Sites = "sites.csv";
    public const string Summary = "summary.csv";
    public const string Regions = "regions.csv";
    public const string Rejections = "rejections.csv";
    public const string Sensitivity = "sensitivity.csv";
    public const string Labels = "labels.tif";
    public const string Dendrites = "dendrites.tif";
    public const string CentreLines = "centre_lines.tif";
    public const string Cells = "cells.tif";
    public const string RegionLabels = "regions.tif";
    public const string Signal = "signal.tif";
    public const string Rois = "RoiSet.zip";
    public const string Overview = "overview.png";
    public const string Report = "report.html";
    public const string Gif = "overlay.gif";

    /// <summary>What starts the names of a reviewed result's files that hold the detector's own events.</summary>
    public const string DetectedPrefix = "detected_";

    /// <summary>Whether a name is the host's to use, in any letter case.</summary>
    public static bool IsReserved(string name) =>
        name.StartsWith(DetectedPrefix, StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("review", StringComparison.OrdinalIgnoreCase)
        || typeof(ResultFiles).GetFields()
            .Any(known => name.Equals((string?)known.GetValue(null), StringComparison.OrdinalIgnoreCase));
}
