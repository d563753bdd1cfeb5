namespace AstroBeats.Results;

/// <summary>All of a movie's artefacts of one kind that were treated alike. Overlaps count once.</summary>
internal sealed class ArtefactGroup
{
    private ArtefactGroup(MovieFacts facts, Artefact[] members)
    {
        Kind = members[0].Kind;
        Treatment = members[0].Treatment;
        Boxes = Array.ConvertAll(members, member => member.Where);
        Frames = FrameRanges.Of(Boxes);
        IsThroughout = Frames.Count == facts.Bounds.Frames;
        Seconds = Frames.Runs.Sum(run => facts.Clock.Between(run.Start, run.End));
        FieldShare = ShareCovered(facts, Boxes.Select(box => box.Region).Distinct().Select(region => new Box(0, 1, region)), 1);
        Share = ShareCovered(facts, Boxes, facts.Bounds.Frames);
    }

    public string Kind { get; }

    public Treatment Treatment { get; }

    /// <summary>On the reference image.</summary>
    public IReadOnlyList<Box> Boxes { get; }

    /// <summary>When it occurs anywhere. Each run is one occasion, however many boxes it has.</summary>
    public FrameRanges Frames { get; }

    public bool IsThroughout { get; }

    /// <summary>The time in which it occurs anywhere.</summary>
    public double Seconds { get; }

    /// <summary>The share of the field's pixels that it ever touches.</summary>
    public double FieldShare { get; }

    /// <summary>The share of all the recording's voxels that it touches.</summary>
    public double Share { get; }

    /// <summary>What was left out, then what was only noted, then what was corrected; the largest of each first.</summary>
    public static ArtefactGroup[] Of(MovieFacts facts) =>
    [
        .. facts.Artefacts.Where(artefact => artefact.Where.Volume > 0)
            .GroupBy(artefact => (artefact.Kind, artefact.Treatment))
            .Select(members => new ArtefactGroup(facts, [.. members]))
            .OrderBy(group => group.Treatment != Treatment.LeftOut)
            .ThenBy(group => group.Treatment == Treatment.Corrected)
            .ThenByDescending(group => group.Share),
    ];

    /// <summary>The share of the voxels of the first frames that lies in any of the boxes.</summary>
    public static double ShareCovered(MovieFacts facts, IEnumerable<Box> boxes, int frames)
    {
        var hidden = new MovieFacts(facts.Record, new ActionPotentials([]))
        {
            Artefacts = new Artefacts(boxes.Select(box => new Artefact("", box, Treatment.LeftOut))),
        };
        return 1 - (new ObservedTime(hidden, 0, frames, null).Seconds / facts.Clock.Between(0, frames));
    }
}
