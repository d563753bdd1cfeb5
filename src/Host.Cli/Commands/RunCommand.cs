using System.CommandLine;

namespace AstroBeats.Host.Cli;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string[]> paths = StudyOptions.Movies(ArgumentArity.OneOrMore);

    public RunCommand()
        : base("run", $"Find and measure the transients of one movie or a whole study, into {StudyOptions.DefaultOutput}/ or -o.")
    {
        Add(paths);
        AddOptions([StudyOptions.Each, SharedOptions.Output, .. StudyOptions.ForAnalysis]);
    }

    public override int Run(Invocation call)
    {
        string output = call.Output(StudyOptions.DefaultOutput);
        StudyMovie[] movies = StudyOptions.Plan(call, call.Get(paths), output);
        bool isStudy = movies.Length > 1 || call.Get(StudyOptions.Each);
        bool hasTables = isStudy || StudyTables.ExistIn(output);
        Task<StudyInput>? opening = OpenEarly(movies[0], call, isAlone: !hasTables);
        var session = new StudySession(StudyOptions.Load(call, hasTables, rehearses: opening is not null), call);
        var notes = new List<string>();
        if (!isStudy && movies is [StudyMovie only])
        {
            session.Process(only, only.Name, opening, logsEveryStep: true);
            StudyTables.RenewAround(only.Folder, notes);
            notes.ForEach(Messages.Warn);
            return ExitCode.Done;
        }

        StudyTables.CheckRoom(output);
        MovieOutcome[] outcomes =
        [
            .. movies.Select(
                (movie, i) => session.Attempt(movie, $"[{i + 1}/{movies.Length}] {movie.Name}", i == 0 ? opening : null)),
        ];
        StudyTables.Write(output, outcomes, notes);
        notes.ForEach(Messages.Warn);
        return StudySession.Conclude(output, outcomes, session.Skipped);
    }

    // The first movie opens while the plugins and the recipe load, unless it may turn out to be skipped.
    private static Task<StudyInput>? OpenEarly(StudyMovie movie, Invocation call, bool isAlone)
    {
        var options = call.RecordingOptions;
        var threads = call.Threads;
        return threads > 1 && (call.Get(StudyOptions.Force) || !Directory.Exists(movie.Folder))
            ? Task.Run(() => StudyInput.Open(movie, options, call.Readers, threads, isAlone, call.Cancellation))
            : null;
    }
}
