namespace AstroBeats.Experiments;

/// <summary>The best way to lay one field over another, and whether that shows them to be the same field.</summary>
/// <param name="Pose">How the specimen moved.</param>
/// <param name="Correlation">Of the two fields' fine detail, where they overlap.</param>
/// <param name="Refusal">Why the fields are not taken for the same; null when they are.</param>
internal sealed record FieldMatch(Pose Pose, double Correlation, string? Refusal)
{
    private const double LeastCorrelation = 0.5;

    // The finest cells that are compared are a third of a spine across. A field wider than so many of them gets larger ones.
    private const double FinestMicrons = 0.3;
    private const int FinestCells = 512;

    // Small fields of different neurons can look alike. In trials on real and simulated ones, Fisher's z of the best
    // correlation, times the square root of the number of cells, stayed under this.
    private const double ChanceLikeness = 50;

    // Any two straight dendrites correlate well, but then they also do when one slides this many µm along the other.
    private const double SlideMicrons = 2;
    private const int SlideDirections = 16;
    private const double LeastLead = 0.15;
    private const double LeastOverlap = 0.4;

    private const int CoarsestCells = 56;
    private const int Candidates = 3;

    /// <summary>A field against itself.</summary>
    public static FieldMatch Same { get; } = new(default, 1, null);

    /// <summary>A picture with no more pixels than a match needs, to keep until then.</summary>
    public static FieldImage Reduce(FieldImage image) => image.Binned(FinestCell(image));

    /// <summary>Searches on a coarse grid, and refines the pose on finer ones.</summary>
    public static FieldMatch Find(FieldImage reference, FieldImage other)
    {
        double finest = Math.Max(FinestCell(reference), FinestCell(other));
        int halvings = Math.Max(0, (int)Math.Round(Math.Log2(reference.Side / CoarsestCells / finest)));
        var levels = new Stack<Level>();
        for (int remaining = halvings; remaining >= 0; remaining--)
        {
            double cell = Math.ScaleB(finest, remaining);
            FieldImage first = reference.Detail(cell);
            FieldImage second = other.Detail(cell);
            Pose pose = levels.TryPeek(out Level? coarser)
                ? PoseSearch.Climb(first, second, coarser.Pose, cell / 2)
                : PoseSearch.Sweep(first, second).Take(Candidates)
                    .Select(start => PoseSearch.Climb(first, second, start, cell))
                    .MaxBy(found => PoseSearch.Compare(first, second, found).Correlation);
            levels.Push(new Level(first, second, pose));
        }

        // In a dim movie the finest detail is mostly noise, and the next level may still be clear.
        FieldMatch match = Judge(levels.Pop());
        return match.Refusal is not null && levels.Count > 1 && Judge(levels.Pop()) is { Refusal: null } clear ? clear : match;
    }

    private static double FinestCell(FieldImage image) =>
        Math.Max(image.Grid.PixelSize, Math.Max(FinestMicrons, image.Side / FinestCells));

    private static FieldMatch Judge(Level level)
    {
        var (first, second, pose) = level;
        var (correlation, overlap) = PoseSearch.Compare(first, second, pose);
        double cells = Math.Min(first.Pixels.Length, second.Pixels.Length);
        double least = Math.Max(LeastCorrelation, Math.Tanh(ChanceLikeness / Math.Sqrt(cells)));
        if (!(correlation >= least && overlap >= LeastOverlap))
        {
            return new FieldMatch(pose, correlation, "no shift and small turn makes them look alike");
        }

        double slid = Around(pose, Math.Max(SlideMicrons, 3 * first.Grid.PixelSize))
            .Max(moved => PoseSearch.Compare(first, second, moved).Correlation);
        return new FieldMatch(
            pose, correlation, correlation - slid >= LeastLead ? null : "they have too little detail to fix one position");
    }

    private static IEnumerable<Pose> Around(Pose pose, double distance) =>
        from index in Enumerable.Range(0, SlideDirections)
        let angle = Math.Tau * index / SlideDirections
        select pose with { Down = pose.Down + (distance * Math.Sin(angle)), Right = pose.Right + (distance * Math.Cos(angle)) };

    private sealed record Level(FieldImage First, FieldImage Second, Pose Pose);
}
