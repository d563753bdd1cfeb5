using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Evaluation;
using static AstroBeats.Host.Cli.SharedOptions;

namespace AstroBeats.Host.Cli;

/// <summary>The options that say where the true events are and how detections are matched with them.</summary>
internal static class TruthOptions
{
    private static readonly Option<double?>
        MatchPixels = Make<double?>("--match-pixels", "N", "How far a detection may be from its true event. [default: 6]"),
        MatchFrames = Make<double?>("--match-frames", "N", "How many frames they may be apart. [default: 6]");

    public static Option<string[]> Truth { get; } = Make<string[]>(
        "--truth",
        "FILE",
        "A movie's true events: a table of frame,y,x (from 0) or ImageJ's X,Y,Slice (from 1), ROIs, " +
        "a label stack or a reviewed result.");

    public static Option<string[]> Outlines { get; } = Make<string[]>(
        "--outlines", "FILE",
        "A movie's true outlines, for Dice: a label stack, ROIs or .npz. [default: TRUTH_labels.tif, if it exists]");

    public static Option<bool> InMicrons { get; } =
        Flag("--truth-in-microns", "The truth table's positions are in µm, not pixels.");

    public static Option<string> Table { get; } = Make<string>(
        "--table",
        "FILE.csv",
        "List the movies in a CSV or Excel table: movie and truth; " +
        "or for an experiment, movie, group, subject, phase and batch.");

    public static Option<string> Encoding { get; } =
        Make<string>(
            "--encoding", "NAME", "The code page of a --table that is not Unicode, such as windows-1250. [default: guessed]");

    public static Option[] All => [Truth, Outlines, InMicrons, MatchPixels, MatchFrames];

    public static Tolerance ToleranceOf(Invocation call)
    {
        double Limit(Option<double?> option, double usual) => (call.Get(option) ?? usual) is >= 0 and <= 1e6 and double value
            ? value
            : throw new UsageException($"{option.Name} must be a number from 0 to 1000000.");

        var usual = new Tolerance();
        return new Tolerance(Limit(MatchPixels, usual.Pixels), Limit(MatchFrames, usual.Frames));
    }

    /// <summary>How to run a study. Each warning is shown once, and added to <paramref name="warnings"/>.</summary>
    public static StudyContext StudyOf(Invocation call, ProgressLine progress, ISet<string> warnings) => new()
    {
        Threads = call.Threads,
        Tolerance = ToleranceOf(call),
        Progress = progress.Report,
        Cancellation = call.Cancellation,
        Warn = warning =>
        {
            if (warnings.Add(warning))
            {
                Messages.Warn(warning);
            }
        },
    };

    /// <summary>The table of <c>--table</c>; null when there is none.</summary>
    public static MovieTable? OpenTable(Invocation call, string[] movies)
    {
        if (call.Get(Table) is not { } table)
        {
            return null;
        }

        if (movies.Length > 0 || call.Get(Truth) is { Length: > 0 })
        {
            throw new UsageException("--table lists the movies and their truth. Give either it, or MOVIE and --truth.");
        }

        return new MovieTable(table, call.Get(Encoding) is not { } name ? null : Formats.CodePages.Named(name)
            ?? throw new UsageException(
                $"--encoding cannot be '{name}'. Give a name such as windows-1251, shift_jis or macintosh."));
    }

    /// <summary>The movies of <c>--table</c>, or the given ones with their <c>--truth</c> files.</summary>
    public static ListedMovie[] List(Invocation call, string[] movies)
    {
        if (OpenTable(call, movies) is { } table)
        {
            return table.Annotated();
        }

        return movies.Length > 0
            ? MovieTable.Named(
                [.. movies.Zip(OnePerMovie(call, Truth, movies.Length), (movie, truth) => new ListedMovie(movie, truth))])
            : throw new UsageException("Give the movies, or a --table that lists them.");
    }

    /// <summary>The movies with their truth, which is looked for beside a movie that has none listed.</summary>
    public static AnnotatedMovie[] Annotate(Invocation call, ListedMovie[] movies)
    {
        string?[] outlines = OnePerMovie(call, Outlines, movies.Length);
        if (movies.SelectMany(movie => (string?[])[movie.Path, movie.Truth]).Concat(outlines)
            .FirstOrDefault(
                path => path is not null && !Path.Exists(path) && !path.AsSpan().ContainsAny('*', '?')) is { } missing)
        {
            throw new InputException(missing, "There is no such file.", "Check the path.");
        }

        string[] truths = [.. movies.Select(movie => movie.Truth ?? AnnotatedMovie.FindTruth(movie.Path))];
        if (truths.Where((_, i) => movies[i].Truth is null).GroupBy(Path.GetFullPath)
            .FirstOrDefault(same => same.Count() > 1) is { } shared)
        {
            throw new InputException(
                shared.First(), "It lies beside several of the movies.", "Give --truth for each movie, or a --table.");
        }

        return [.. movies.Select((movie, i) => new AnnotatedMovie(movie.Name, () => call.Open(movie.Path), recording =>
            TruthReader.Read(
                truths[i], Apply(call, TruthContext.Of(recording.Input, recording.Scale), outlines[i]), call.Cancellation)))];
    }

    public static TruthContext Apply(Invocation call, TruthContext context, string? outlines) =>
        context with { InMicrons = call.Get(InMicrons), Outlines = outlines };

    /// <summary>An option that is given once for each movie, or not at all.</summary>
    public static string?[] OnePerMovie(Invocation call, Option<string[]> option, int movies) => call.Get(option) switch
    {
        null or [] => new string?[movies],
        { } files when files.Length == movies => files,
        { } files => throw new UsageException(
            $"{option.Name} is given {files.Length} time(s) for {movies} movie(s). Give one for each, in order."),
    };

    /// <summary>The member of an enum that an option names in any letter case; the first when it is not given.</summary>
    public static T Choice<T>(Invocation call, Option<string> option)
        where T : struct, Enum => call.Get(option) is not { } text ? default
        : ParameterText.Parse(text, typeof(T), null) as T?
            ?? throw new UsageException(
                $"{option.Name} cannot be '{text}'. {Spelling.Suggest(text, option.HelpName!.Split('|'))}");
}
