using AstroBeats.Engine.Tests.Running;
using AstroBeats.Scripting;

namespace AstroBeats.Engine.Tests.Scripting;

public class PromptTests : Workshop
{
    [Fact]
    public void LinesBuildOnEachOtherAndOutliveErrors()
    {
        Pipeline pipeline = Toys.Pipeline();
        var result = Toys.Runner().Run(pipeline).Result;
        using var prompt = new Prompt(Recipes);
        string Evaluate(string line) => prompt.Evaluate(line, result, pipeline);

        Assert.Contains("no result yet", prompt.Evaluate("Result", null, pipeline));
        Assert.Equal("", Evaluate("var least = 7;"));
        Assert.Equal("", Evaluate("using System.Numerics;"));
        Assert.StartsWith("error: The name 'nothing'", Evaluate("nothing"));
        Assert.Equal("error: Oops", Evaluate("throw new Exception(\"Oops\");"));
        Assert.Equal(
            "#2 transient at frame 3, y 1, x 0, strength_sigma 9",
            Evaluate("Events.Where(e => e[\"strength_sigma\"] > least)"));
        Assert.Equal("hello 3", Evaluate("Write(\"hello \"); BitOperations.PopCount((uint)least)"));
        Evaluate("Pipeline.Set(\"Bright.Level\", $\"{least}\")");
        Assert.Equal(7, pipeline.Get<Bright>().Level);
    }
}
