namespace AstroBeats.Results;

/// <summary>
/// One movie's result, and the only place where its counts, rates and sites are worked out. Tables, pictures, the console,
/// studies and statistics all read it. Its events are those that stand after the review, if there is one.
/// </summary>
internal sealed class MovieResult : Result
{
    private static readonly string[] StandardKinds = [EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus];

    private readonly ResultPart whole;
    private readonly string?[] regionNames;
    private readonly string[] kinds;
    private readonly bool hasSiteColumn;

    /// <summary>A result that has nothing but events and action potentials.</summary>
    public MovieResult(Events events, ActionPotentials actionPotentials, RunRecord record)
        : this(new MovieFacts(record, actionPotentials), events)
    {
    }

    /// <param name="facts">What is known of the movie.</param>
    /// <param name="detected">What the recipe found, in the original movie's coordinates.</param>
    /// <param name="review">The user's decisions; null when there are none.</param>
    public MovieResult(MovieFacts facts, Events detected, ReviewState? review = null)
    {
        Facts = facts;
        Detected = detected;
        Review = new AppliedReview(review ?? ReviewState.None, detected, facts);
        Events = Review.Events;
        IsReviewed = Review.IsAny;
        ActionPotentials = facts.ActionPotentials;
        Artefacts = new Artefacts(facts.Artefacts.Select(one => one with { Where = facts.Reference.ToOriginal(one.Where) }));
        FramesLeftOut = FrameRanges.Of(facts.Artefacts.LeftOut.Where(box => box.Region == facts.Bounds.Region));
        Dendrites = facts.Dendrites;
        Drift = facts.Drift;
        Camera = facts.Record.Camera;
        Calibration = facts.Record.Calibration.Scale;

        regionNames = [.. Events.Select(FindRegion)];
        kinds = KindsOf(Events);
        hasSiteColumn = Events.Columns.Contains(EventColumns.Site);
        whole = Whole();
        Sites = whole.Sites;
        Summary = ResultSummary.Of(this);

        string[] cautions = [.. Cautions.For(this)];
        Warnings = [.. facts.Record.Warnings, .. cautions];
        Record = facts.Record with { Summary = Summary, Cautions = cautions, ReviewDigest = Review.State.Digest };
    }

    public MovieFacts Facts { get; }

    /// <summary>The contents of <c>run.json</c> for this result.</summary>
    public RunRecord Record { get; }

    public AppliedReview Review { get; }

    /// <summary>The frames that are left out over the whole field.</summary>
    public FrameRanges FramesLeftOut { get; }

    public NamedRegions Regions => Facts.Regions;

    public ObservedTime Observed => whole.Observed;

    public Figures Figures => whole.Figures;

    /// <summary>The recipe's estimate for what it detected, before any review; NaN when it gives none.</summary>
    public double FalseDiscoveryRate => Summary.GetValueOrDefault(SummaryNames.FalseDiscoveryRate, double.NaN);

    /// <summary>The same detections under other decisions.</summary>
    public MovieResult With(ReviewState review) => new(Facts, Detected, review);

    public double SecondsAtFrame(int frame) => Facts.Clock.SecondsAt(frame);

    /// <summary>Where an event peaks on the reference image, which the mask, the regions and the sites are on.</summary>
    public Voxel ReferencePosition(Transient transient) => Facts.Reference.FromOriginal(transient.Peak);

    /// <summary>The user's region that one of <see cref="Result.Events"/> is in; null when it is in none.</summary>
    public string? RegionOf(Transient transient) => regionNames[transient.Id - 1];

    /// <summary>
    /// The frames from the first to before the end, in a mask on the reference image or else in the whole field.
    /// </summary>
    public ResultPart Part(int firstFrame, int endFrame, DendriteMask? region = null)
    {
        if (region is null && firstFrame <= 0 && endFrame >= Facts.Bounds.Frames)
        {
            return whole;
        }

        return Count(firstFrame, endFrame, region, transient =>
        {
            Voxel at = ReferencePosition(transient);
            return region?[at.Y, at.X] != false;
        });
    }

    /// <summary>The frames from the first to before the end, in one of the <see cref="Regions"/>.</summary>
    public ResultPart PartNamed(int firstFrame, int endFrame, string region) => Count(
        firstFrame,
        endFrame,
        Regions.Find(region) ?? throw new ArgumentException($"There is no region '{region}'.", nameof(region)),
        transient => RegionOf(transient) == region);

    // The standard kinds are listed even at 0, so that the movies of a study have the same columns.
    private static string[] KindsOf(Events events)
    {
        string[] found = [.. events.Select(transient => transient.Kind).Distinct().Order(StringComparer.Ordinal)];
        return found is [EventKinds.Unclassified] ? [] : [.. StandardKinds.Union(found)];
    }

    private static DendriteMask? Overlap(DendriteMask? region, DendriteMask? dendrites)
    {
        if (region is null || dendrites is null)
        {
            return region ?? dendrites;
        }

        bool[] both = region.Pixels.ToArray();
        for (int pixel = 0; pixel < both.Length; pixel++)
        {
            both[pixel] &= dendrites.Pixels[pixel];
        }

        return both.Contains(true) ? new DendriteMask(both, region.Height, region.Width) : region;
    }

    // Outlining may move a peak a little, and so just out of the region in which it was found.
    private string? FindRegion(Transient transient)
    {
        Voxel at = ReferencePosition(transient);
        return Regions.NameAt(at.Y, at.X, Regions.Margin + Decision.Tolerance ?? 0);
    }

    // A folder that was written without its masks still has, in its record, the two figures that come from them.
    private ResultPart Whole()
    {
        ResultPart part = Count(0, Facts.Bounds.Frames, null, _ => true);
        RunRecord record = Facts.Record;
        double RecordedOr(string name, double counted, bool isCounted) =>
            isCounted ? counted : record.Summary.GetValueOrDefault(name, counted);
        double seconds = RecordedOr(ResultSummary.ObservedSeconds, part.Figures.ObservedSeconds, Dendrites is not null);
        double length = RecordedOr(SummaryNames.DendriteLength, part.Figures.Length, Facts.CentreLines is not null);
        length = record.StageFigures.GetValueOrDefault(SummaryNames.DendriteLength, length);
        return part with { Figures = part.Figures with { ObservedSeconds = seconds, Length = length } };
    }

    private ResultPart Count(int firstFrame, int endFrame, DendriteMask? region, Func<Transient, bool> isInRegion)
    {
        firstFrame = Math.Clamp(firstFrame, 0, Facts.Bounds.Frames);
        endFrame = Math.Clamp(endFrame, firstFrame, Facts.Bounds.Frames);
        Transient[] events =
        [
            .. Events.Where(one => one.Peak.Frame >= firstFrame && one.Peak.Frame < endFrame && isInRegion(one)),
        ];
        var observed = new ObservedTime(Facts, firstFrame, endFrame, Overlap(region, Dendrites));
        Sites? sites = hasSiteColumn ? SiteCounts.Of(events, Facts.Sites, observed, ReferencePosition) : Facts.Sites;

        bool hasRegions = Regions.Names.Count > 0;
        double? length = Facts.CentreLines?
            .Where(piece => region?[piece.Y, piece.X] != false && (!hasRegions || Regions.NameAt(piece.Y, piece.X) is not null))
            .Sum(piece => (double)piece.Length);
        var figures = new Figures(
            events.Length,
            observed.Seconds,
            kinds.ToDictionary(kind => kind, kind => events.Count(transient => transient.Kind == kind)),
            sites?.Count,
            length ?? double.NaN,
            events.Count(transient => !hasRegions || RegionOf(transient) is not null));
        return new ResultPart(events, observed, sites, figures);
    }
}
