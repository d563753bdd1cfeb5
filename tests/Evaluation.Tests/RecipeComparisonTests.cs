using AstroBeats.Engine;

namespace AstroBeats.Evaluation.Tests;

public class RecipeComparisonTests
{
    [Fact]
    public void Recipes_are_scored_movie_by_movie()
    {
        var recipes = new RecipeComparison([("low", Bright.Recipe()), ("high", Bright.Recipe(threshold: 9))], null, new());
        recipes.Add(Bright.Movie("a", 8, 2, 8, 10, 12), 0, 2);
        recipes.Add(Bright.Movie("b", 8, 2, 4, 6, 8), 1, 2);

        // On b the high threshold finds nothing, which has a recall of 0 and no precision.
        IReadOnlyList<string[]> table = recipes.Comparison.Overview;
        Assert.Equal(["Precision", "0.500 ± 0.354", "1.000 (n = 1)"], table[2]);
        Assert.Equal(["Recall", "1.000 ± 0.000", "0.333 ± 0.471"], table[3]);
    }

    [Fact]
    public void A_movie_that_fails_one_recipe_counts_for_none()
    {
        var recipes = new RecipeComparison([("fine", Bright.Recipe()), ("broken", Bright.Recipe(threshold: 13))], null, new());
        Assert.Throws<StageException>(() => recipes.Add(Bright.Movie("a", 8, 9), 0, 1));
        Assert.Empty(recipes.Comparison.Groups);
    }
}
