using System.Text;
using AstroBeats.Engine.Tests.Running;
using AstroBeats.Scripting;

namespace AstroBeats.Engine.Tests.Scripting;

public class RecipeTests : Workshop
{
    [Fact]
    public void ARecipeBuildsOnAShippedOne()
    {
        Pipeline pipeline = Load("#!/usr/bin/env astrobeats\n#load \"paper.csx\"\nPipeline.Get<Dbscan>().Threshold = 5;");
        Assert.Equal(("5", "500"), (Value(pipeline, "Dbscan.Threshold"), Value(pipeline, "Dbscan.MinWeight")));
        Assert.Contains(pipeline, stage => Shipped.Stage("Dbscan").Type == stage.GetType());
        Assert.Equal(Folder["recipe.csx"], pipeline.Recipe);
    }

    [Fact]
    public void AFileNameMeansTheFileBesideTheScriptAndABareNameTheShippedRecipe()
    {
        const string ByFile = "#load \"paper.csx\"";
        Assert.Equal("7", Value(Load(ByFile), "Dbscan.Threshold"));
        Folder.Write("paper.csx", $"{ByFile}\nPipeline.Get<Dbscan>().Threshold = 3;");
        Assert.Equal("3", Value(Load(ByFile), "Dbscan.Threshold"));
        Assert.Equal("7", Value(Load("#load \"paper\""), "Dbscan.Threshold"));
    }

    [Fact]
    public void AStageDefinedInTheRecipeRunsAndTakesSettings()
    {
        Pipeline pipeline = Load(Counter + "Pipeline.Add(new Counter(i => i + 1));");
        pipeline.Set("Counter.Count", "2");
        Assert.Equal([1, 2], Toys.Runner().Run(pipeline).Result.Events.Select(e => e.Peak.Frame));
    }

    [Theory]
    [InlineData("int x = 1\nint y = 2;", 2, "; expected")]
    [InlineData("\nPipeline.Get<Dbscna>().Threshold = 1;", 3, "Did you mean 'Dbscan'?")]
    [InlineData("Pipeline.Get<Dbscan>().Treshold = 1;", 2, "Did you mean 'Threshold'?")]
    [InlineData("Pipeline.Add(new Dbscan { MinWieght = 1 });", 2, "Did you mean 'MinWeight'?")]
    [InlineData("Pipeline.Get<Dbscan>().SpaceRadius = 3;", 2, "Pixels(7)")]
    [InlineData("Pipeline.Add(new UNet());", 2, "astrobeats plugins install")]
    [InlineData("#load \"defualt.csx\"\nMissing();", 2, "Did you mean 'default'?")]
    [InlineData("#r \"absent.dll\"", 2, "absent.dll")]
    [InlineData("#r \"nuget: A$(HOME), 1.0\"", 2, "nuget: Name, Version")]
    [InlineData("#r \"nuget: A, 1.0\"\n#r \"nuget: a, 2.0\"", 3, "two versions")]
    [InlineData("int x = 1;\nPipeline.Remove<Deblend>();\nx++;", 3, "no stage 'Deblend'")]
    [InlineData("void Fail()\n{\n    throw new Exception(\"Oops\");\n}\nFail();", 4, "Oops")]
    [InlineData("await Task.Delay(1);\nint.Parse(\"x\");", 3, "'x'")]
    public void AnErrorHasItsFileLineAndAdvice(string text, int line, string advice)
    {
        ScriptDiagnostic error = Refusal("#load \"paper\"\n" + text);
        Assert.Contains(advice, error.Message);
        Assert.Equal((Folder["recipe.csx"], line), (error.Path, error.Line));
    }

    [Theory]
    [InlineData("\n\nnonsense();")]
    [InlineData("\n\nint.Parse(\"x\");")]
    public void AnErrorInALoadedFileNamesThatFile(string text)
    {
        string part = Folder.Write("parts/a.csx", text);
        ScriptDiagnostic error = Refusal("#load \"parts/a.csx\"\nint after = 1;");
        Assert.Equal((part, 3), (error.Path, error.Line));
    }

    [Fact]
    public void AFailureInsideAnInlineStageHasItsLineEvenFromTheCache()
    {
        string text = "Pipeline.Add(new Counter(i =>\n    throw new Exception(\"Oops\")));\n" + Counter;
        Load(text);
        var error = Assert.Throws<StageException>(() => Toys.Runner().Run(Load(text)));
        Assert.EndsWith("recipe.csx:2: The stage Counter failed: Oops", ScriptErrors.Describe(error));
        Assert.Equal(1, Compilations);
    }

    [Theory]
    [InlineData("")]
    [InlineData("// nothing yet")]
    [InlineData("using System.Globalization;")]
    public void ARecipeWithNoStatementIsAnEmptyPipeline(string text) => Assert.Empty(Load(text));

    [Fact]
    public void FilesThatLoadEachOtherAreEachRunOnce()
    {
        Folder.Write("a.csx", "#load \"b.csx\"\nPipeline.Add(new Dbscan());");
        Folder.Write("b.csx", "#load \"a.csx\"\n#load \"recipe.csx\"\nPipeline.Add(new Rht());");
        Assert.Equal(
            ["Rht", "Dbscan", "Deblend"],
            Load("#load \"a.csx\"\nPipeline.Add(new Deblend());").Select(s => s.GetType().Name));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void TextIsTheSameInEveryEditorsEncoding(string encoding)
    {
        File.WriteAllText(Folder["a.csx"], "// µm é\r\n", Encoding.GetEncoding(encoding));
        Assert.Equal("// µm é\r\n", ScriptSource.Read(Folder["a.csx"]).Text);
    }

    [Fact]
    public void AMovieGivenAsARecipeIsRefused() =>
        Assert.Contains("not a C# script", Assert.Throws<UsageException>(() => Load("II*\0")).Message);
}
