namespace AstroBeats.Results;

/// <summary>A review at one moment. It does not change, so any thread may use it.</summary>
/// <param name="Decisions">The latest decision on each place.</param>
/// <param name="Warnings">What the user must be told about the review.</param>
internal sealed record ReviewState(IReadOnlyList<Decision> Decisions, IReadOnlyList<string> Warnings)
{
    public static ReviewState None { get; } = new([], []);

    /// <summary>The events that the detector did not find, outlined and measured, by the place of their decision.</summary>
    public IReadOnlyDictionary<Voxel, Transient> Outlined { get; init; } = new Dictionary<Voxel, Transient>();

    /// <summary>A text that changes when the decisions do. Empty when there are none.</summary>
    public string Digest => Decisions.Count == 0 ? "" : Formats.Digest.Of(Decisions.Select(Describe));

    /// <summary>The review in a folder. One that cannot be read gives a warning, so that it does not cost the result.</summary>
    public static ReviewState In(string folder, InputRecord movie)
    {
        try
        {
            return Review.ExistsIn(folder) ? Review.Open(folder, movie).State : None;
        }
        catch (InputException exception)
        {
            return new ReviewState([], [$"The review is not applied. {exception.Message}"]);
        }
    }

    private static string Describe(Decision decision) =>
        FormattableString.Invariant($"{decision.Position} {decision.Verdict} {decision.Kind} {decision.Reach}");
}
