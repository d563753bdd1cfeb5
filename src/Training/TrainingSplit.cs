using AstroBeats.Engine;

namespace AstroBeats.Training;

/// <summary>The frames of one movie that go to training or to validation.</summary>
internal sealed record TrainingPart(LabelledMovie Movie, Box Box, bool IsValidation)
{
    public IEnumerable<Transient> Events => Movie.Events.Where(transient => Box.Contains(transient.Peak));
}

/// <summary>Divides movies between training and validation, so that a network is judged on a neuron it has not seen.</summary>
internal static class TrainingSplit
{
    private const double ValidationShare = 0.2;

    public static IReadOnlyList<TrainingPart> Make(
        IReadOnlyList<LabelledMovie> movies, IReadOnlyList<LabelledMovie> validation, Action<string> warn)
    {
        if (movies.Concat(validation).GroupBy(movie => (movie.Input.Fingerprint, movie.Input.Selection))
            .FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var first, var second, ..])
        {
            throw new UsageException($"{first.Folder} and {second.Folder} are results of the same movie. Give one of them.");
        }

        // In order of fingerprint, the split does not depend on the order of the arguments or on the movies' names.
        movies = [.. movies.OrderBy(movie => movie.Input.Fingerprint, StringComparer.Ordinal)];
        LabelledMovie[] eventful = [.. movies.Where(movie => movie.Events.Count > 0)];
        if (validation.Count == 0 && eventful.Length > 1)
        {
            validation = eventful[^Math.Max(1, (int)Math.Round(ValidationShare * eventful.Length))..];
        }

        List<TrainingPart> parts =
        [
            .. movies
                .Union(validation)
                .Select(movie => new TrainingPart(movie, movie.Input.Bounds, validation.Contains(movie))),
        ];
        if (validation.Count == 0 && eventful is [{ Events.Count: > 1 } only])
        {
            int count = only.Events.Count;
            int kept = count - Math.Max(1, (int)(ValidationShare * count));
            int cut = (only.Events[kept - 1].Peak.Frame + only.Events[kept].Peak.Frame + 1) / 2;
            parts.RemoveAll(part => part.Movie == only);
            parts.Add(new(only, only.Input.Bounds with { Frames = cut }, false));
            parts.Add(new(only, only.Input.Bounds with { Start = cut, Frames = only.Input.Frames - cut }, true));
            warn(
                $"Only one movie has events, so its frames from {cut} on are the validation data. " +
                "A second movie is a fairer test.");
        }

        foreach (bool isValidation in (bool[])[false, true])
        {
            if (!parts.Exists(part => part.IsValidation == isValidation && part.Events.Any()))
            {
                throw new InputException(
                    string.Join(", ", (isValidation && validation.Count > 0 ? validation : movies).Select(movie => movie.Folder)),
                    $"No event is left for {(isValidation ? "validation" : "training")}.",
                    "Give results with more events.");
            }
        }

        return parts;
    }
}
