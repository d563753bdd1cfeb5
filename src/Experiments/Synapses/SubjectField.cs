namespace AstroBeats.Experiments;

/// <summary>A movie laid over the reference movie of its field.</summary>
internal sealed record Placement(Film Film, FieldMatch Match)
{
    /// <summary>Where a pixel of this movie lies in the reference.</summary>
    public Point ToReference(double y, double x) => Match.Pose.Undo(Film.Grid.PlaceOf(y, x));

    /// <summary>Which pixel of this movie shows a place of the reference.</summary>
    public (double Y, double X) FromReference(Point place) => Film.Grid.PixelOf(Match.Pose.Apply(place));
}

/// <summary>The movies of a subject that show one field. The first is the reference.</summary>
internal sealed class SubjectField(DesignSubject subject, Film reference)
{
    private readonly List<Placement> placements = [new(reference, FieldMatch.Same)];

    public DesignSubject Subject => subject;

    public Film Reference => reference;

    public IReadOnlyList<Placement> Placements => placements;

    /// <summary>For a subject's later fields: its first field's reference, and how poorly this one matches that.</summary>
    public Placement? Refused { get; private init; }

    /// <summary>Sorts a subject's movies into fields. One that matches no earlier field starts its own.</summary>
    public static List<SubjectField> Sort(DesignSubject subject, IEnumerable<Film> films)
    {
        var fields = new List<SubjectField>();
        foreach (Film film in films)
        {
            Placement? refused = null;
            bool isPlaced = false;
            for (int index = 0; index < fields.Count && !isPlaced; index++)
            {
                FieldMatch match = film.MatchTo(fields[index].Reference);
                isPlaced = match.Refusal is null;
                if (isPlaced)
                {
                    fields[index].placements.Add(new Placement(film, match));
                }

                refused ??= new Placement(fields[index].Reference, match);
            }

            if (!isPlaced)
            {
                fields.Add(new SubjectField(subject, film) { Refused = refused });
            }
        }

        return fields;
    }

    public Placement? PlacementOf(Film film) => placements.Find(placement => placement.Film == film);
}
