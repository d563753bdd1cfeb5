using AstroBeats.Engine;
using AstroBeats.Evaluation;
using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Host.Cli;

/// <summary>Carries out <c>compare</c>: goes through the movies, carries on past one that fails, and writes the report.</summary>
internal sealed class Comparer(Invocation call)
{
    private const string Paper = "paper";

    private readonly HashSet<string> warnings = [];
    private readonly string folder = call.Output("comparison");
    private readonly Outputs? outputs = call.Get(SharedOptions.Write) is { Length: > 0 } names
        ? OutputNames.Parse(string.Join(',', names))
        : null;
    private int failures;

    public int Recipes(string[] recipes, AnnotatedMovie[] movies, SimulationSettings? simulated)
    {
        recipes = recipes.Length > 0 ? recipes : [Scripting.Recipes.Default, Paper];
        if (recipes.GroupBy(recipe => recipe).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new UsageException($"The recipe {twice.Key} is given twice.");
        }

        string[] names = [.. recipes.Select(recipe => Path.GetFileNameWithoutExtension(recipe))];
        bool differ = names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length;
        (string Name, Pipeline Pipeline)[] pipelines =
            [.. recipes.Select((recipe, i) => (differ ? names[i] : $"{names[i]}-{i + 1}", call.LoadPipeline(recipe)))];
        if (simulated is not null)
        {
            Array.ForEach(pipelines, recipe => Camera.DeclareOffset(recipe.Pipeline));
        }

        using var progress = new ProgressLine("compare");
        StudyContext study = TruthOptions.StudyOf(call, progress, warnings);
        var scores = new RecipeComparison(pipelines, new Yardstick(call.Recipes.Load(Paper)), study)
        {
            Scored = (recipe, movie, run, score) => Save(run, Path.Combine(folder, recipe, movie), score),
        };
        ForEach(movies, movie => movie.Name, (movie, index) => scores.Add(movie, index, movies.Length));
        progress.Dispose();
        string unit = simulated is null ? "annotated movie" : "simulated movie";
        string subtitle = $"{Html.Count(recipes.Length, "recipe")} on {Html.Count(movies.Length - failures, unit)}";
        return Finish(scores.Comparison, [], "Comparison of recipes", subtitle, page => page with
        {
            RecallPlots = [.. scores.RecallPlots],
            DicePlots = [.. scores.DicePlots],
            Outcomes = [.. scores.OutcomePlots],
            Methods = [.. ComparisonMethods.OfRecipes(pipelines, study, simulated)],
        });
    }

    public int Conditions(string? recipe, ListedMovie[] movies)
    {
        Pipeline? pipeline = movies.All(movie => ResultReader.IsResult(movie.Path))
            ? null
            : call.LoadPipeline(recipe ?? Scripting.Recipes.Default);
        if (pipeline is null && (recipe is not null || call.Get(SharedOptions.Set) is { Length: > 0 }))
        {
            throw new UsageException(
                "The table lists finished results, which --recipe and --set cannot change. List the movies instead.");
        }

        using var progress = new ProgressLine("compare");
        StudyContext study = TruthOptions.StudyOf(call, progress, warnings);
        var groups = new ConditionComparison();
        ForEach(movies, movie => movie.Name, (movie, index) =>
        {
            MovieResult result = ResultReader.IsResult(movie.Path)
                ? ResultReader.Read(movie.Path, masks: false, call.Cancellation)
                : Analyse(movie, runner => study.Run(runner, pipeline!, movie.Name, index, movies.Length));
            result.Warnings.ToList().ForEach(warning => study.Warn!($"{movie.Name}: {warning}"));
            groups.Add(movie, result);
        });
        progress.Dispose();
        Comparison comparison = groups.Comparison;
        string subtitle = $"{Html.Count(movies.Length - failures, "movie")}: {string.Join(", ", comparison.Groups)}";
        return Finish(
            comparison, groups.Warnings(), "Comparison of groups", subtitle, page => page with { Methods = [.. groups.Methods()] });
    }

    private MovieResult Analyse(ListedMovie movie, Func<Runner, Run> analyse)
    {
        using Recording recording = call.Open(movie.Path);
        Run run = analyse(new Runner(recording, call.Threads));
        Save(run, Path.Combine(folder, movie.Name), null);
        return run.ReviewedNearby([folder], message => Messages.Say($"{movie.Name}: {message}"), call.Cancellation);
    }

    private void Save(Run run, string result, Score? score)
    {
        if (outputs is { } chosen)
        {
            ResultWriter.Write(run, result, chosen, call.Threads, cancellation: call.Cancellation).ToList().ForEach(Messages.Warn);
            (score is null ? null : EvaluationFile.ToTable(score))?.Save(Path.Combine(result, EvaluationFile.Name));
        }
    }

    private void ForEach<T>(T[] movies, Func<T, string> name, Action<T, int> add)
    {
        OutputFolder.Create(folder);
        foreach (var (index, movie) in movies.Index())
        {
            try
            {
                add(movie, index);
            }
            catch (Exception exception) when (exception is InputException or StageException && failures < movies.Length - 1)
            {
                failures++;
                string message = $"{name(movie)} is left out. {Failures.Describe(exception)}";
                warnings.Add(message);
                Messages.Error(message);
            }
        }
    }

    private int Finish(Comparison comparison, IEnumerable<string> doubts, string title, string subtitle, Func<ComparisonPage,
        ComparisonPage> complete)
    {
        Console.Out.Write(comparison.ToText());
        doubts.Concat(comparison.Warnings).Where(warnings.Add).ToList().ForEach(Messages.Warn);
        ComparisonFiles.Write(comparison, complete(ComparisonFiles.PageOf(comparison, title, subtitle, warnings)), folder);
        Messages.Say($"The report is {Path.Combine(folder, ComparisonFiles.Report)}, with its tables beside it.");
        return failures > 0 ? ExitCode.Failed : ExitCode.Done;
    }
}
