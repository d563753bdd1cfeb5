namespace AstroBeats.Results;

/// <summary>
/// A person's decisions on a movie's events, kept in its result folder. Each is on the disk before its call returns.
/// </summary>
internal sealed class Review
{
    public const string FileName = "review.jsonl";

    private readonly ReviewJournal journal;
    private readonly Box bounds;
    private List<Decision> history = [];
    private long knownLength;

    private Review(string folder, InputRecord input)
    {
        Path = System.IO.Path.Combine(folder, FileName);
        journal = new ReviewJournal(Path, input);
        bounds = input.Bounds;
        Load();
    }

    public string Path { get; }

    /// <summary>The latest decision on each place, within the frames that the result covers.</summary>
    public IReadOnlyList<Decision> Decisions =>
    [
        .. history.GroupBy(decision => decision.Position).Select(group => group.Last())
            .Where(decision => decision.Verdict != Verdict.Unreviewed && bounds.Contains(decision.Position)),
    ];

    /// <summary>What whoever uses the review must be told, such as that it was made on another movie.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public ReviewState State => new(Decisions, Warnings);

    public static bool ExistsIn(string folder) => File.Exists(System.IO.Path.Combine(folder, FileName));

    /// <summary>
    /// The review in a result folder; an empty one, which writes nothing until its first decision, if there is none.
    /// </summary>
    /// <param name="folder">The result folder.</param>
    /// <param name="input">The movie, as in the result's record.</param>
    public static Review Open(string folder, InputRecord input) => new(folder, input);

    /// <summary>Every event with its decision, and every decision that has no event now, in time order.</summary>
    public IReadOnlyList<ReviewedEvent> Match(Events events) => ReviewedEvent.Pair(events, Decisions);

    /// <summary>
    /// Judges one of <paramref name="all"/>, replacing any earlier decision on it. A null kind keeps the one chosen before.
    /// </summary>
    public void Decide(ReviewedEvent target, IEnumerable<ReviewedEvent> all, Verdict verdict, string? kind = null) =>
        Record(
            target.Decision is { } earlier
                ? earlier with
                {
                    Verdict = verdict,
                    Kind = kind ?? earlier.Kind,
                }
                : Decision.Among(
                    all.Where(other => !ReferenceEquals(other, target)).Select(other => other.Peak),
                    target.Peak,
                    verdict,
                    kind));

    /// <summary>Marks an event that is not among <paramref name="all"/>.</summary>
    public void Add(Voxel position, IEnumerable<ReviewedEvent> all, string? kind = null) =>
        Record(Decision.Among(all.Select(other => other.Peak), position, Verdict.Added, kind));

    public void Record(Decision decision)
    {
        Append(decision);
        history.Add(decision);
    }

    /// <summary>
    /// Takes back the latest decision, even one of an earlier sitting, and returns it; null when there is none.
    /// </summary>
    public Decision? Undo()
    {
        CatchUp();
        if (history is not [.., Decision last])
        {
            return null;
        }

        Append(null);
        history.RemoveAt(history.Count - 1);
        return last;
    }

    private void Append(Decision? decision)
    {
        lock (StagedFolder.Swapping)
        {
            CatchUp();
            journal.Append(decision);
            knownLength = journal.Length;
        }
    }

    // A second console may be open on the same result.
    private void CatchUp()
    {
        if (journal.Length != knownLength)
        {
            Load();
        }
    }

    private void Load()
    {
        var warnings = new List<string>();
        try
        {
            knownLength = journal.Length;
            history = journal.Read(warnings);
            Warnings = warnings;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                Path,
                $"The review cannot be read: {exception.Message}",
                "Check its permissions.",
                exception);
        }
    }
}
