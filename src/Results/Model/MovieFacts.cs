namespace AstroBeats.Results;

/// <summary>
/// What a run established about a movie apart from its events, and so what no review or filter changes.
/// Places are on the reference image: the movie as the stages saw it, with its drift removed.
/// </summary>
internal sealed record MovieFacts(RunRecord Record, ActionPotentials ActionPotentials)
{
    public Artefacts Artefacts { get; init; } = new([]);

    public DendriteMask? Dendrites { get; init; }

    public Drift? Drift { get; init; }

    public NamedRegions Regions { get; init; } = NamedRegions.None;

    public CentreLines? CentreLines { get; init; }

    /// <summary>The sites as a stage grouped them. Their ids and places hold; their counts may be out of date.</summary>
    public Sites? Sites { get; init; }

    public Box Bounds => Record.Input.Bounds;

    /// <summary>How near to a site an event must be to join it, in pixels.</summary>
    public double SiteRadius => Record.Calibration.Scale.Pixels(Record.SiteRadius ?? SiteCounts.UsualRadius);

    public MovieClock Clock => new(Record);

    public ReferenceImage Reference => new(Bounds.Region, Drift);
}
