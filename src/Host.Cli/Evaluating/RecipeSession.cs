using AstroBeats.Engine;
using AstroBeats.Evaluation;
using AstroBeats.Reports;

namespace AstroBeats.Host.Cli;

/// <summary>Carries out <c>compare</c> for recipes: scores each on every movie, and writes the report.</summary>
internal sealed class RecipeSession(Invocation call)
{
    private const string Paper = "paper";

    private readonly ComparisonRun work = new(call);

    public int Run(string[] recipes, AnnotatedMovie[] movies, SimulationSettings? simulated)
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
        StudyContext study = TruthOptions.StudyOf(call, progress, work.Warnings);
        var scores = new RecipeComparison(pipelines, new Yardstick(call.Recipes.Load(Paper)), study)
        {
            Scored = (recipe, movie, run, score) => Save(run, Path.Combine(work.Folder, recipe, movie), score),
        };
        work.ForEach(movies, movie => movie.Name, (movie, index) => scores.Add(movie, index, movies.Length));
        progress.Dispose();
        string unit = simulated is null ? "annotated movie" : "simulated movie";
        string subtitle = $"{Html.Count(recipes.Length, "recipe")} on {Html.Count(movies.Length - work.Failed, unit)}";
        Comparison comparison = scores.Comparison;
        Console.Out.Write(comparison.ToText());
        work.Warn(comparison.Warnings);
        ComparisonPage page = ComparisonFiles.PageOf(comparison, "Comparison of recipes", subtitle, work.Warnings) with
        {
            RecallPlots = [.. scores.RecallPlots],
            DicePlots = [.. scores.DicePlots],
            Outcomes = [.. scores.OutcomePlots],
            Methods = [.. ComparisonMethods.OfRecipes(pipelines, study, simulated)],
        };
        return work.Finish(ComparisonFiles.Of(comparison, page));
    }

    private void Save(Run run, string result, Score score)
    {
        if (work.Save(run, result))
        {
            EvaluationFile.ToTable(score).Save(Path.Combine(result, EvaluationFile.Name));
        }
    }
}
