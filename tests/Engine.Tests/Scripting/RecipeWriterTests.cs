using AstroBeats.Engine.Tests.Running;
using AstroBeats.Scripting;

namespace AstroBeats.Engine.Tests.Scripting;

public class RecipeWriterTests : Workshop
{
    private const string Awkward = "a\"b\\c\n\u2028{d} µ\"); throw null; //";

    [Theory]
    [InlineData("default")]
    [InlineData("paper")]
    [InlineData("aqua")]
    public void EveryParameterOfPluginsStagesReadsBackExactly(string recipe)
    {
        var random = new Random(2);
        Pipeline pipeline = Recipes.Load(recipe);
        foreach (
            var (stage, parameter) in pipeline.SelectMany(stage => StageDescriptor.Of(stage).Parameters.Select(p => (stage, p))))
        {
            if (parameter.Type != typeof(int) && ParameterText.NumberIn(parameter.GetValue(stage)) is { } value)
            {
                double least = Math.Max(parameter.Declaration.Min, value / 2);
                parameter.SetText(stage, ParameterText.Format(least + (random.NextDouble() * (value - least))));
            }
        }

        SaveAndLoad(pipeline, "saved.csx");
        Assert.DoesNotContain("#load", File.ReadAllText(Folder["saved.csx"]));
    }

    [Fact]
    public void AnInlineStageKeepsItsCodeInAnotherFolder()
    {
        Folder.Write("parts/counter.csx", Counter);
        Pipeline pipeline = Load("#load \"parts/counter.csx\"\nPipeline.Add(new Counter(i => 3 - i)) // no semicolon").Clone();
        pipeline.Set("Counter.Count", "2");
        pipeline.Set("Counter.Note", Awkward);
        pipeline.Set("Counter.Mood", "wild");

        Pipeline saved = SaveAndLoad(pipeline, "elsewhere/saved.csx");
        Assert.Equal([2, 3], Toys.Runner().Run(saved).Result.Events.Select(e => e.Peak.Frame));
        Assert.Contains("Pipeline.Get<Counter>().Count = 2;", File.ReadAllText(Folder["elsewhere/saved.csx"]));
    }

    [Fact]
    public void AnyRearrangementCanBeSavedOverTheRecipeItself()
    {
        var random = new Random(3);
        Pipeline pipeline = Load($"#load \"paper.csx\"\n{Counter}Pipeline.Add(new Counter(i => i));");
        foreach (string added in new[] { "Deblend", "KeepInMask", "Measurement", "MatchedFilter" })
        {
            IStage[] stages =
            [
                .. pipeline.Where(stage => stage.GetType().Name == "Counter" || random.Next(4) > 0),
                Shipped.Stage(added).Create(),
            ];
            random.Shuffle(stages);
            pipeline.Stages.Clear();
            pipeline.Stages.AddRange(stages);
            pipeline = SaveAndLoad(pipeline, "recipe.csx");
        }
    }

    [Theory]
    [InlineData("", "part.csx", "cannot be saved over")]
    [InlineData("return;", "saved.csx", "another pipeline")]
    public void WhatWouldNotGiveTheSamePipelineIsNotWritten(string ending, string name, string cause)
    {
        Folder.Write("part.csx", Counter);
        Pipeline pipeline = Load($"#load \"part.csx\"\nPipeline.Add(new Counter(i => i));\n{ending}");
        pipeline.Set("Counter.Count", "2");
        Assert.Contains(cause, Assert.Throws<UsageException>(() => RecipeWriter.Write(pipeline, Folder[name], Recipes)).Message);
        Assert.Equal((Counter, false), (File.ReadAllText(Folder["part.csx"]), File.Exists(Folder["saved.csx"])));
    }

    private Pipeline SaveAndLoad(Pipeline pipeline, string name)
    {
        RecipeWriter.Write(pipeline, Folder[name], Recipes, comment: Awkward);
        Pipeline saved = Recipes.Load(Folder[name]);
        Assert.Equal(pipeline.SelectMany(RunKey.Settings), saved.SelectMany(RunKey.Settings));
        return saved;
    }
}
