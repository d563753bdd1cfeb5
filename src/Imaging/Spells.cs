namespace AstroBeats.Imaging;

/// <summary>Describes what goes wrong with whole frames.</summary>
public static class Spells
{
    /// <summary>One artefact for each stretch of a movie's frames on which a test holds.</summary>
    /// <param name="kind">The artefacts' kind.</param>
    /// <param name="treatment">What was done about them.</param>
    /// <param name="movie">The movie.</param>
    /// <param name="holds">The test of a frame.</param>
    /// <param name="gap">Stretches with at most this many frames between them are joined.</param>
    public static IEnumerable<Artefact> Of(string kind, Treatment treatment, Movie movie, Func<int, bool> holds, int gap = 0) =>
        Runs.Where(movie.Frames, holds, gap)
            .Select(run => new Artefact(kind, new Box(run.Start, run.End - run.Start, movie.Field), treatment));
}
