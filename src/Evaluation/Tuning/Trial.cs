using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>What a search maximises. The other of the two breaks ties.</summary>
internal enum Objective
{
    F1,
    Dice,
}

/// <summary>One choice of values, and how it scored on one movie.</summary>
/// <param name="Movie">The movie's name.</param>
/// <param name="Values">One for each axis.</param>
internal sealed record Trial(string Movie, IReadOnlyList<string> Values)
{
    public static IReadOnlyList<string> Columns { get; } = ["found", "precision", "recall", "f1", "dice", "error"];

    public int? Found { get; private init; }

    public double Precision { get; private init; } = double.NaN;

    public double Recall { get; private init; } = double.NaN;

    public double F1 { get; private init; } = double.NaN;

    public double Dice { get; private init; } = double.NaN;

    /// <summary>Why a stage refused the values; null when the run finished.</summary>
    public string? Error { get; init; }

    public object?[] Cells => [.. Values, Found, Precision, Recall, F1, Dice, Error];

    public Trial With(Score score) =>
        this with
        {
            Found = score.Found.Count,
            Precision = score.Precision,
            Recall = score.Recall,
            F1 = score.F1,
            Dice = score.Dice,
        };

    /// <summary>Greater is better, and NaN compares below every number.</summary>
    public (double First, double Second) Rank(Objective objective) => objective == Objective.F1 ? (F1, Dice) : (Dice, F1);

    public Pipeline ApplyTo(Pipeline pipeline, IReadOnlyList<SearchAxis> axes)
    {
        foreach (var (axis, value) in axes.Zip(Values))
        {
            pipeline.Set(axis.Name, value);
        }

        return pipeline;
    }
}
