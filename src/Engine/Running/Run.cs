namespace AstroBeats.Engine;

/// <summary>A finished run: its result, and the products behind it for as long as the recording stays open.</summary>
internal sealed class Run
{
    private readonly IReadOnlyList<StageExecution> executions;
    private readonly IReadOnlyDictionary<Type, object> products;
    private readonly OriginalCoordinates original;
    private readonly Dictionary<Voxel, Transient> outlinedMarks = [];

    public Run(
        Recording recording,
        string recipe,
        IReadOnlyList<StageExecution> executions,
        IReadOnlyDictionary<Type, object> products,
        IReadOnlyList<string> stagesRun)
    {
        Recording = recording;
        StagesRun = stagesRun;
        this.executions = executions;
        this.products = products;
        original = new OriginalCoordinates(recording.Movie, Find<Drift>());
        Events events = original.Restore(Find<Events>() ?? new Events([]));
        Result = new MovieResult(Facts(recipe, events.Columns), events);
    }

    public Recording Recording { get; }

    /// <summary>What the recipe found, with no review.</summary>
    public MovieResult Result { get; }

    /// <summary>The stages that were computed; the others were reused from the runner's last run.</summary>
    public IReadOnlyList<string> StagesRun { get; }

    /// <summary>What the stages discarded, in the original movie's coordinates.</summary>
    public IEnumerable<Rejection> Rejections => executions
        .SelectMany(execution => execution.Rejections)
        .Select(rejection => rejection with { Where = original.Restore(rejection.Where) });

    /// <summary>The files that stages add. Where two choose one name, the later stage's stands.</summary>
    public IEnumerable<StageFile> Files =>
        executions.SelectMany(execution => execution.Files)
            .Reverse()
            .DistinctBy(file => file.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The signal map at the original movie's size and coordinates; null when no stage made one.</summary>
    public Movie? Signal => Find<SignalMap>() is { } map ? original.Restore(map) : null;

    /// <summary>A product as the last stage to make it left it, in the coordinates that the stages worked in.</summary>
    public T? Find<T>()
        where T : class => (T?)products.GetValueOrDefault(typeof(T));

    /// <summary>The result under the review in a folder, if that has one.</summary>
    public MovieResult ReviewedIn(string folder, CancellationToken cancellation) =>
        ReviewState.In(folder, Recording.Input) is var review && review != ReviewState.None
            ? Complete(Result.With(review), cancellation)
            : Result;

    /// <summary>
    /// The result under the latest review of this movie that <see cref="ReviewSearch"/> finds, if it finds one.
    /// </summary>
    /// <param name="places">More folders to look in.</param>
    /// <param name="say">Hears which review is used.</param>
    /// <param name="cancellation">Stops the measuring of added events.</param>
    public MovieResult ReviewedNearby(IEnumerable<string> places, Action<string> say, CancellationToken cancellation)
    {
        if (ReviewSearch.Folders(Recording.Input, places) is not [string latest, .. var others])
        {
            return Result;
        }

        say($"using the review in {latest}{(others.Length > 0 ? $", the latest of {others.Length + 1}" : "")}.");
        return ReviewedIn(latest, cancellation);
    }

    /// <summary>
    /// A reviewed result of this movie, with the events that its review adds outlined and measured by this run's stages.
    /// </summary>
    public MovieResult Complete(MovieResult reviewed, CancellationToken cancellation)
    {
        IReadOnlyList<Voxel> marks = reviewed.Review.Unmeasured;
        if (marks.Count == 0)
        {
            return reviewed;
        }

        var outlined = new Dictionary<Voxel, Transient>(reviewed.Review.State.Outlined);
        lock (outlinedMarks)
        {
            Voxel[] fresh = [.. marks.Where(mark => !outlinedMarks.ContainsKey(mark))];
            foreach (
                var (mark, transient) in fresh.Zip(new MarkedEvents(this, executions, original).Outline(fresh, cancellation)))
            {
                outlinedMarks[mark] = transient;
            }

            foreach (Voxel mark in marks)
            {
                outlined[mark] = outlinedMarks[mark];
            }
        }

        return reviewed.With(reviewed.Review.State with { Outlined = outlined });
    }

    private MovieFacts Facts(string recipe, IReadOnlyList<string> columns)
    {
        var figures = new Dictionary<string, double>();
        foreach (var (name, value) in executions.SelectMany(execution => execution.Summary))
        {
            figures[name] = value;
        }

        IEnumerable<string> warnings = executions.SelectMany(execution =>
            execution.Warnings.Concat(execution.ColumnWarnings(columns)));
        NamedRegions regions = Find<NamedRegions>() ?? NamedRegions.None;
        var record = new RunRecord(
            Installation.Version,
            Recording.Input,
            Recording.Scale,
            recipe,
            [.. executions.Select(execution => execution.ToRecord())],
            figures,
            [.. Recording.Warnings.Concat(warnings).Distinct()])
        {
            Camera = Find<CameraModel>(),
            Regions = regions.Names,
            RegionMargin = regions.Margin,
            SiteRadius = Find<Sites>()?.Radius,
        };
        IEnumerable<Artefact> artefacts = (Find<Artefacts>() ?? new Artefacts([]))
            .Select(artefact => artefact with { Where = artefact.Where.Intersect(Recording.Movie.Bounds) })
            .Where(artefact => artefact.Where.Volume > 0);
        return new MovieFacts(record, Find<ActionPotentials>() ?? new ActionPotentials([]))
        {
            Artefacts = new Artefacts(artefacts),
            Dendrites = Find<DendriteMask>(),
            CentreLines = Find<DendriteMask>() is null ? null : Find<CentreLines>(),
            Drift = Find<Drift>(),
            Regions = regions,
            Sites = Find<Sites>(),
        };
    }
}
