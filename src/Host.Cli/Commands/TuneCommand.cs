using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Evaluation;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

internal sealed class TuneCommand : CliCommand
{
    private readonly Argument<string[]> movies = new("MOVIE")
    {
        Description = "Annotated movies. The search runs on the first, and the others test its result.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> vary = SharedOptions.Make<string[]>(
        "--vary",
        "Stage.Parameter=VALUES",
        "Values to try: FIRST:LAST, FIRST:LAST:STEP or A,B,C. May be repeated. [default: the stages' own ranges]");

    private readonly Option<string> search = SharedOptions.Make<string>(
        "--search", "auto|grid|climb",
        "Try every combination, or improve one parameter at a time. [default: grid up to 100 combinations]");

    private readonly Option<string> objective =
        SharedOptions.Make<string>("--objective", "f1|dice", "What to maximise. [default: f1]");
    private readonly Option<bool> each =
        SharedOptions.Flag("--each", "Search on every movie in turn, and keep the median result.");

    public TuneCommand()
        : base("tune", "Search a recipe's parameters on one annotated movie, test them on the others, and write the best recipe.")
    {
        Add(movies);
        AddOptions([
            vary, search, objective, each, TruthOptions.Table, TruthOptions.Encoding, .. TruthOptions.All,
            .. SharedOptions.ForPipeline,
            SharedOptions.Output, SharedOptions.Threads, .. SharedOptions.ForMovie]);
    }

    public override int Run(Invocation call)
    {
        var (method, goal) = (TruthOptions.Choice<SearchMethod>(call, search), TruthOptions.Choice<Objective>(call, objective));
        AnnotatedMovie[] annotated = TruthOptions.Annotate(call, TruthOptions.List(call, call.Get(movies)));
        Pipeline pipeline = call.LoadPipeline();
        SearchAxis[] axes = call.Get(vary) is { Length: > 0 } given
            ? SearchAxis.Parse(given, pipeline)
            : SearchAxis.Defaults(pipeline);
        string folder = OutputFolder.Create(call.Output("tuning"));

        Tuning tuning;
        using (var progress = new ProgressLine("tune"))
        {
            StudyContext study = TruthOptions.StudyOf(call, progress, new HashSet<string>());
            tuning = new Tuner(pipeline, axes, study) { Method = method, Objective = goal }.Tune(annotated, call.Get(each));
        }

        Console.Out.Write(tuning.ToText());
        tuning.Warnings().ToList().ForEach(Messages.Warn);

        // An earlier tuned recipe may have been edited, or be the one that this search started from.
        string stem = Enumerable.Range(1, int.MaxValue).Select(n => Path.Combine(folder, n == 1 ? "tuned" : $"tuned-{n}"))
            .First(name => !Path.Exists($"{name}.csx"));
        tuning.TrialTable.Save($"{stem}_trials.csv");
        tuning.ScoreTable.Save($"{stem}_scores.csv");
        RecipeWriter.Write(tuning.Chosen.Winner.ApplyTo(pipeline, axes), $"{stem}.csx", call.Recipes, tuning.Origin);
        Messages.Say($"The best of {tuning.Trials.Count} trials is in {stem}.csx: give it to `astrobeats run` with -r.");
        return ExitCode.Done;
    }
}
