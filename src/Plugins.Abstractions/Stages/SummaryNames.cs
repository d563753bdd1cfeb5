namespace AstroBeats;

/// <summary>The figures of <see cref="StageContext.Summarize"/> that the host reads.</summary>
public static class SummaryNames
{
    /// <summary>The share of the detections that noise is estimated to explain, from 0 to 1.</summary>
    public const string FalseDiscoveryRate = "false_discovery_rate";

    /// <summary>
    /// The length in µm that rates per µm are over. It takes the place of that of the <see cref="CentreLines"/>.
    /// </summary>
    public const string DendriteLength = "dendrite_length_um";
}
