namespace AstroBeats.Evaluation;

/// <summary>The best values on one movie, and their scores on every movie.</summary>
internal sealed record Candidate(Trial Winner, IReadOnlyList<Trial> Scores)
{
    public double F1Elsewhere => Elsewhere(trial => trial.F1).Mean;

    /// <summary>A figure on the movies that the search did not see.</summary>
    public Sample Elsewhere(Func<Trial, double> figure) =>
        Sample.Of(Scores.Where(trial => trial.Movie != Winner.Movie).Select(figure));
}

/// <summary>The outcome of a search.</summary>
/// <param name="Axes">What was searched.</param>
/// <param name="Trials">Every trial, in the order tried.</param>
/// <param name="Before">The recipe's own values on each movie.</param>
/// <param name="Candidates">One for each movie that was searched on.</param>
/// <param name="Chosen">The one to keep.</param>
internal sealed record Tuning(
    IReadOnlyList<SearchAxis> Axes,
    IReadOnlyList<Trial> Trials,
    IReadOnlyList<Trial> Before,
    IReadOnlyList<Candidate> Candidates,
    Candidate Chosen)
{
    private Candidate Unchanged => new(Chosen.Winner, Before);

    public Table TrialTable => new(["movie", .. TrialColumns], Trials.Select(trial => (object?[])[trial.Movie, .. trial.Cells]));

    /// <summary>A row for each movie and choice of values; <c>tuned_on</c> is empty for the recipe's own.</summary>
    public Table ScoreTable => new(
        ["movie", "tuned_on", "chosen", .. TrialColumns],
        Before.Select(trial => (object?[])[trial.Movie, null, false, .. trial.Cells]).Concat(Candidates.SelectMany(candidate =>
            candidate.Scores.Select(
                trial => (object?[])[trial.Movie, candidate.Winner.Movie, ReferenceEquals(candidate, Chosen), .. trial.Cells]))));

    /// <summary>One sentence on where the values come from, for the head of the recipe.</summary>
    public string Origin
    {
        get
        {
            static string Change(double before, double after) => $"from {TextTable.Share(before)} to {TextTable.Share(after)}";
            Trial winner = Chosen.Winner;
            Trial own = Before.First(trial => trial.Movie == winner.Movie);
            string there = $"Tuned on {winner.Movie}: F1 went {Change(own.F1, winner.F1)}";
            return Before.Count == 1
                ? $"{there}. It was not tested on another movie."
                : $"{there} there, and {Change(Unchanged.F1Elsewhere, Chosen.F1Elsewhere)} on {Before.Count - 1} other movie(s).";
        }
    }

    private IEnumerable<string> TrialColumns => [.. Axes.Select(axis => axis.Name), .. Trial.Columns];

    public IEnumerable<string> Warnings()
    {
        if (Trials.Where(trial => trial.Error is not null).ToArray() is [Trial first, ..] failed)
        {
            yield return $"{failed.Length} of {Trials.Count} trials failed. The first: {first.Error}";
        }

        if (Chosen.Winner.Values.SequenceEqual(Before[0].Values))
        {
            yield return "No trial did better than the recipe's own values, so they are kept.";
        }
        else if (Before.Count == 1)
        {
            yield return "With one movie the score is that of the search itself, which flatters it. Give more movies to test on.";
        }
        else if (Chosen.F1Elsewhere < Unchanged.F1Elsewhere)
        {
            yield return "On the other movies the tuned values give a lower F1 than the recipe's own.";
        }

        foreach (var (axis, value, own) in Axes.Zip(Chosen.Winner.Values, Before[0].Values))
        {
            bool isRange = axis.Values.Count > 2 && char.IsAsciiDigit(value.FirstOrDefault());
            if (isRange && value != own && (value == axis.Values[0] || value == axis.Values[^1]))
            {
                yield return $"The best {axis.Name}, {value}, is at the end of its range; a wider --vary may do better.";
            }
        }
    }

    public string ToText()
    {
        Func<Trial, double>[] figures = [trial => trial.F1, trial => trial.Precision, trial => trial.Recall, trial => trial.Dice];
        List<string[]> scores =
        [
            ["movie", "F1 before", "F1", "precision", "recall", "Dice"],
            .. Chosen.Scores.Zip(Before, (after, before) => (string[])
            [
                after.Movie + (after.Movie == Chosen.Winner.Movie ? " (searched)" : ""), TextTable.Share(before.F1),
                .. figures.Select(figure => TextTable.Share(figure(after))),
            ]),
        ];
        if (Before.Count > 2)
        {
            IEnumerable<string> means = figures.Select(figure => TextTable.Share(Chosen.Elsewhere(figure).Mean));
            scores.Add(["mean of the others", TextTable.Share(Unchanged.F1Elsewhere), .. means]);
        }

        string[][] candidates =
        [
            ["searched on", .. Axes.Select(axis => axis.Name), "F1 on the others"],
            .. Candidates.Select(each => (string[])[each.Winner.Movie, .. each.Winner.Values, TextTable.Share(each.F1Elsewhere)]),
        ];
        string[][] values =
        [
            ["parameter", "before", "tuned"],
            .. Axes.Select((axis, i) => (string[])[axis.Name, Before[0].Values[i], Chosen.Winner.Values[i]]),
        ];
        string chosen = $"{TextTable.Format(values)}\n{TextTable.Format(scores)}";
        return Candidates.Count == 1 ? chosen : $"{TextTable.Format(candidates)}\n{chosen}";
    }
}
