using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>Searches parameters on one movie and tests the best on the others, as the paper does.</summary>
internal sealed class Tuner(Pipeline recipe, IReadOnlyList<SearchAxis> axes, StudyContext study)
{
    private readonly string[] ownValues =
        [.. axes.Select(axis => recipe.Find(axis.Name)).Select(found => found.Parameter.GetText(found.Stage))];

    public SearchMethod Method { get; init; }

    public Objective Objective { get; init; }

    /// <param name="movies">The search runs on the first.</param>
    /// <param name="onEach">Search on every movie in turn, and keep the values whose score on the others is the median.</param>
    public Tuning Tune(IReadOnlyList<AnnotatedMovie> movies, bool onEach = false)
    {
        var trials = new List<Trial>();
        Trial[] winners = [.. movies.Take(onEach ? movies.Count : 1).Select(movie => Optimise(movie, trials))];
        IReadOnlyList<string>[] choices = [ownValues, .. winners.Select(winner => winner.Values)];
        Trial[][] byMovie = [.. movies.Select((movie, index) => Test(movie, choices, trials, (double)index / movies.Count))];
        Candidate[] candidates =
            [.. winners.Select((winner, index) => new Candidate(winner, [.. byMovie.Select(row => row[index + 1])]))];

        // The best of several would overstate what a search on one movie achieves, and fit that movie's quirks.
        Candidate chosen = candidates.OrderBy(candidate => candidate.Elsewhere(trial => trial.Rank(Objective).First).Mean)
            .ElementAt(candidates.Length / 2);
        return new Tuning(axes, trials, [.. byMovie.Select(row => row[0])], candidates, chosen);
    }

    private Trial Optimise(AnnotatedMovie movie, List<Trial> trials)
    {
        using Recording recording = movie.Open();
        GroundTruth truth = study.TruthOf(movie, recording);
        if (truth.Events.Count == 0 || (Objective == Objective.Dice && truth.Events.All(target => target.Outline.Count == 0)))
        {
            string lack = truth.Events.Count == 0 ? "events" : "outlines";
            throw new InputException(movie.Name, $"Its truth has no {lack} to tune on.", $"List a movie with {lack} first.");
        }

        Pipeline searched = recipe.Clone();
        KeepSignal.InsertInto(searched, axes[0].StageIn(recipe));
        var runner = new Runner(recording, study.Threads);
        Trial Known(IReadOnlyList<string> values)
        {
            if (Find(trials, movie, values) is null)
            {
                trials.Add(Try(runner, searched, new Trial(movie.Name, values), truth));
            }

            return Find(trials, movie, values)!;
        }

        study.Progress?.Invoke($"searching on {movie.Name}", 0);
        Trial own = Known(ownValues);
        Trial At(int[] point) => Known([.. point.Select((index, axis) => axes[axis].Values[index])]);
        var search = new Search<(double, double)>(axes, point => At(point).Rank(Objective))
        {
            Progress = fraction => study.Progress?.Invoke($"searching on {movie.Name}", fraction),
        };
        Trial best = At(search.Run(Method));
        return best.Error is not null
                ? throw new InputException(movie.Name, $"Every trial failed: {best.Error}", "Try other values.")
            : best.Rank(Objective).CompareTo(own.Rank(Objective)) > 0 ? best
            : own;
    }

    private Trial[] Test(AnnotatedMovie movie, IReadOnlyList<string>[] choices, List<Trial> trials, double done)
    {
        List<Trial> known = [.. trials];
        if (Array.Exists(choices, values => Find(known, movie, values) is null))
        {
            study.Progress?.Invoke($"testing on {movie.Name}", done);
            using Recording recording = movie.Open();
            GroundTruth truth = study.TruthOf(movie, recording);
            var runner = new Runner(recording, study.Threads);
            foreach (IReadOnlyList<string> values in choices.Where(values => Find(known, movie, values) is null))
            {
                known.Add(Try(runner, recipe, new Trial(movie.Name, values), truth));
                if (known[^1].Error is { } error)
                {
                    study.Warn?.Invoke($"{movie.Name}: {error}");
                }
            }
        }

        return Array.ConvertAll(choices, values => Find(known, movie, values)!);
    }

    private static Trial? Find(List<Trial> trials, AnnotatedMovie movie, IReadOnlyList<string> values) =>
        trials.Find(trial => trial.Movie == movie.Name && trial.Values.SequenceEqual(values));

    private Trial Try(Runner runner, Pipeline pipeline, Trial trial, GroundTruth truth)
    {
        try
        {
            Run run = runner.Run(trial.ApplyTo(pipeline.Clone(), axes), null, study.Cancellation);
            return trial.With(Score.Of(truth.Events, run.Result.Events, study.Tolerance));
        }
        catch (Exception exception) when (exception is StageException or InputException)
        {
            return trial with { Error = exception.Message };
        }
    }
}
