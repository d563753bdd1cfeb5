using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Evaluation;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

/// <summary>The options that <c>run</c> and <c>submit</c> share, and the study that they describe.</summary>
internal static class StudyOptions
{
    public const string DefaultOutput = "results";

    public static Option<bool> Force { get; } =
        SharedOptions.Flag("--force", "Also run the movies whose results are up to date.");

    public static Option<bool> Each { get; } = SharedOptions.Flag(
        "--each",
        "Make a study of one movie a file from the folders or patterns, as in --each day1 or --each \"day*/*.tif\".");

    public static Option<bool> MeasureSensitivity { get; } = SharedOptions.Flag(
        "--sensitivity", "Also add known events to each movie, and write the share that is found to sensitivity.csv.");

    /// <summary>Those that a cluster's task needs to do what <c>run</c> would.</summary>
    public static Option[] ForAnalysis =>
    [
        .. SharedOptions.ForPipeline,
        SharedOptions.Write,
        SharedOptions.Threads,
        Force,
        MeasureSensitivity,
        .. SharedOptions.ForMovie,
    ];

    public static Argument<string[]> Movies(ArgumentArity arity) => new("MOVIE")
    {
        Description = "Movie files. A folder or a quoted pattern is one movie made of many files, unless --each is given.",
        Arity = arity,
    };

    /// <summary>The movies that the MOVIE arguments name, each with its folder in <paramref name="output"/>.</summary>
    public static StudyMovie[] Plan(Invocation call, string[] paths, string output)
    {
        if (!call.Get(Each) || paths.Contains(""))
        {
            return StudyMovie.Plan(paths, output);
        }

        // The TIFFs in a result folder are masks and labels, and a study's own results often lie among its movies.
        static bool IsResult(string folder) => File.Exists(Path.Combine(folder, ResultFiles.Record));
        var notes = new List<string>();
        var search = new MovieSearch(call.Readers, IsResult, notes);
        StudyMovie[] movies = StudyMovie.Plan([.. paths.SelectMany(search.Find)], output);
        notes.ForEach(Messages.Warn);
        return movies;
    }

    /// <param name="call">The options.</param>
    /// <param name="hasTables">Whether the study's tables will be made, which need each movie's events.</param>
    /// <param name="mostThreads">A limit that <c>--threads</c> cannot raise.</param>
    /// <param name="rehearses">Whether a movie is sure to be analysed here, so that its code is best compiled at once.</param>
    public static Study Load(Invocation call, bool hasTables, int mostThreads = int.MaxValue, bool rehearses = false)
    {
        var outputs = call.Outputs;
        var options = call.RecordingOptions;
        var threads = Math.Min(call.Threads, mostThreads);
        Pipeline pipeline = call.LoadPipeline();
        if (rehearses && threads > 1)
        {
            Rehearsal.Start(pipeline);
        }

        IReadOnlyDictionary<string, Table> SensitivityTable(Run run, Action<RunProgress>? progress)
        {
            var found = Sensitivity.Measure(run, pipeline, threads, progress, call.Cancellation);
            Messages.Say(found.ToText().TrimEnd());
            return new Dictionary<string, Table> { [ResultFiles.Sensitivity] = found.ToTable() };
        }

        return new Study(pipeline, RecipeOrigin.Of(pipeline)!.Identity, options, call.Plugins)
        {
            Outputs = hasTables ? outputs | Outputs.Events : outputs,
            Threads = threads,
            IsOneMovie = !hasTables,
            Cancellation = call.Cancellation,
            ExtraFiles = call.Get(MeasureSensitivity) ? [ResultFiles.Sensitivity] : [],
            MakeExtras = call.Get(MeasureSensitivity) ? SensitivityTable : null,
        };
    }

    /// <summary>The words that gave <see cref="ForAnalysis"/>.</summary>
    public static string[] Words(Invocation call) =>
    [
        .. ForAnalysis.SelectMany(option => call.Parsed.GetResult(option) switch
        {
            null or { Implicit: true } => [],
            { Tokens.Count: 0 } => [option.Name],
            var given => given.Tokens.SelectMany(token => new[] { option.Name, token.Value }),
        }),
    ];

    /// <summary>The call that a submission saved. Its working folder becomes the current one.</summary>
    public static Invocation Restore(Submission submission, Invocation now, bool keepsForce)
    {
        if (!Directory.Exists(submission.WorkingFolder))
        {
            throw new InputException(submission.WorkingFolder, "The study was submitted from this folder, which is not here.",
                "Submit it from a shared folder.");
        }

        Environment.CurrentDirectory = submission.WorkingFolder;
        var command = new Command("run");
        Array.ForEach([.. ForAnalysis, SharedOptions.Verbose], command.Options.Add);
        string[] words = [.. submission.Arguments.Where(word => keepsForce || word != Force.Name)];
        ParseResult parsed = CommandTree.Parse(command, now.Verbose ? [.. words, SharedOptions.Verbose.Name] : words);
        return parsed.Errors.Count == 0
            ? new Invocation(parsed, now.Cancellation)
            : throw new InputException(
                submission.Folder, $"Its options are damaged: {parsed.Errors[0].Message}", "Submit the study again.");
    }
}
