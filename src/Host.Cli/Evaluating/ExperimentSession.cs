using AstroBeats.Engine;
using AstroBeats.Evaluation;

namespace AstroBeats.Host.Cli;

/// <summary>Carries out <c>compare</c> for a design: gets each movie's result, and writes the answer.</summary>
/// <param name="call">The options.</param>
/// <param name="design">The table, as it was understood.</param>
/// <param name="primary">The primary measure as the user typed it; null for the rate.</param>
internal sealed class ExperimentSession(Invocation call, Design design, string? primary)
{
    private readonly ComparisonRun work = new(call);

    public int Run(string? recipe)
    {
        foreach (string line in DesignText.Lines(design))
        {
            Messages.Say(line);
        }

        work.Warn(design.Warnings);
        Pipeline? pipeline = PipelineFor(recipe);
        var stretches = new List<Stretch>();
        string measure = Variables.Rate;
        using (var progress = new ProgressLine("compare"))
        {
            StudyContext study = TruthOptions.StudyOf(call, progress, work.Warnings);
            work.ForEach(design.Movies, movie => movie.Name, (movie, index) =>
            {
                Film film = ResultReader.IsResult(movie.Path)
                    ? Load(movie)
                    : Analyse(movie, runner => study.Run(runner, pipeline!, movie.Name, index, design.Movies.Count));
                work.Warn(film.Result.Warnings.Select(warning => $"{movie.Name}: {warning}"));
                measure = stretches.Count == 0 && primary is not null ? Variables.Resolve(primary, film.Result) : measure;
                stretches.AddRange([.. design.Rows.Where(row => row.Movie == movie).Select(row => new Stretch(row, film))]);
            });
        }

        var report = new ExperimentReport(new Experiment(design, stretches, measure, call.Threads, call.Cancellation));
        Console.Out.Write(design.IsPlain ? report.PlainText + (primary is null ? "" : "\n" + report.ToText()) : report.ToText());
        work.Warn(report.Warnings);
        return work.Finish(report.ToFiles(work.Warnings, film => Reopen(film.Result), call.Cancellation));
    }

    private Pipeline? PipelineFor(string? recipe)
    {
        if (!design.Movies.All(movie => ResultReader.IsResult(movie.Path)))
        {
            return call.LoadPipeline(recipe ?? Scripting.Recipes.Default);
        }

        return recipe is null && call.Get(SharedOptions.Set) is null or [] ? null : throw new UsageException(
            "The table lists finished results, which --recipe and --set cannot change. List the movies instead.");
    }

    private Film Analyse(ListedMovie movie, Func<Runner, Run> analyse)
    {
        using Recording recording = call.Open(movie.Path);
        Run run = analyse(new Runner(recording, call.Threads));
        work.Save(run, Path.Combine(work.Folder, movie.Name));
        MovieResult result = run.ReviewedNearby([work.Folder], note => Messages.Say($"{movie.Name}: {note}"), call.Cancellation);
        return new Film(movie, result, design.HasPhases ? recording.Movie : null, call.Cancellation);
    }

    private Film Load(ListedMovie movie)
    {
        MovieResult result = ResultReader.Read(movie.Path, EventDetails.Measurements, call.Cancellation);
        try
        {
            using Recording? recording = design.HasPhases ? Reopen(result) : null;
            return new Film(movie, result, recording?.Movie, call.Cancellation);
        }
        catch (InputException)
        {
            // The report warns that the movie is gone. The effects do not need it.
            return new Film(movie, result);
        }
    }

    private Recording Reopen(MovieResult result) => Recording.Reopen(result.Record, null, call.Readers);
}
