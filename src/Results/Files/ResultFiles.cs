namespace AstroBeats.Results;

/// <summary>The names of the files in a result folder.</summary>
internal static class ResultFiles
{
    public const string Record = "run.json", Events = "events.csv", ActionPotentials = "action_potentials.csv", Drift = "drift.csv";
    public const string Traces = "traces.csv", Sites = "sites.csv", Summary = "summary.csv", Rejections = "rejections.csv";
    public const string Labels = "labels.tif", Dendrites = "dendrites.tif", Signal = "signal.tif", Rois = "RoiSet.zip";
    public const string Overview = "overview.png", Report = "report.html", Gif = "overlay.gif", Sensitivity = "sensitivity.csv";
}
