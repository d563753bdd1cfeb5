namespace AstroBeats.Engine.Tests.Running;

public class PipelineTests
{
    private static string Names(Pipeline pipeline) => string.Join(' ', pipeline.Select(stage => stage.GetType().Name));

    [Fact]
    public void EditsPutStagesWhereAsked()
    {
        Pipeline pipeline = [new Shape()];
        pipeline.InsertBefore<Shape>(new Bright());
        pipeline.InsertAfter<Bright>(new Scripted(null));
        Assert.Equal("Bright Scripted Shape", Names(pipeline));

        pipeline.Remove<Shape>();
        pipeline.Replace<Scripted>(new Shape { Count = 7 });
        Assert.Equal("Bright Shape", Names(pipeline));
        Assert.Equal(7, pipeline.Get<Shape>().Count);
    }

    [Fact]
    public void ACloneChangesAlone()
    {
        Pipeline original = Toys.Pipeline(), clone = original.Clone();
        clone.Get<Bright>().Level = 8;
        clone.Remove<Shape>();
        Assert.Equal((5, 2), (original.Get<Bright>().Level, original.Count));
    }

    [Fact]
    public void AStageThatOccursTwiceIsNotGuessed() =>
        Assert.Contains(
            "more than one Bright",
            Assert.Throws<UsageException>(() => Toys.Pipeline(new Bright()).Get<Bright>()).Message);

    [Theory]
    [InlineData("bright.LEVEL", " 7.5 ", "7.5")]
    [InlineData("Bright.Level", "0.1", "0.1")]
    [InlineData("Shape.Count", "1e3", "1000")]
    [InlineData("Shape.Share", "-2.5e-3", "-0.0025")]
    [InlineData("Shape.Flag", "TRUE", "true")]
    [InlineData("Shape.Flavour", "spicy", "Spicy")]
    [InlineData("Shape.Radius", "3", "3 px")]
    [InlineData("Shape.Radius", "1.5um", "1.5 µm")]
    [InlineData("Shape.Radius", "1.5 \u03bcm", "1.5 µm")]
    [InlineData("Shape.Length", "3", "3 s")]
    [InlineData("Shape.Length", "250ms", "0.25 s")]
    [InlineData("Shape.Length", "4 frames", "4 frames")]
    [InlineData("Shape.File", " a=b.roi", " a=b.roi")]
    public void TextSetsAValueThatReadsBack(string name, string text, string expected)
    {
        Pipeline pipeline = Toys.Pipeline();
        var (stage, parameter) = pipeline.Find(name);
        pipeline.Set(name, text);
        Assert.Equal(expected, parameter.GetText(stage));
        pipeline.Set(name, expected);
        Assert.Equal(expected, parameter.GetText(stage));
    }

    [Theory]
    [InlineData("Brigth.Level", "1", "Did you mean 'Bright'?")]
    [InlineData("Shape.Raduis", "1", "Did you mean 'Radius'?")]
    [InlineData("Level", "1", "as in Bright.Level")]
    [InlineData("Bright.Level", "101", "0.1 to 100 σ")]
    [InlineData("Bright.Level", "1,5", "point for decimals")]
    [InlineData("Bright.Level", "", "give a number")]
    [InlineData("Shape.Share", "NaN", "give a number")]
    [InlineData("Shape.Share", "1e999", "finite")]
    [InlineData("Shape.Count", "1.5", "whole number")]
    [InlineData("Shape.Count", "3000000000", "whole number")]
    [InlineData("Shape.Flag", "maybe", "true or false")]
    [InlineData("Shape.Flavour", "1", "Plain, Spicy")]
    [InlineData("Shape.Radius", "2s", "7px or 1.1um")]
    [InlineData("Shape.Radius", "-1px", "at least 0")]
    public void AWrongSettingIsExplainedAndChangesNothing(string name, string text, string advice)
    {
        Pipeline pipeline = Toys.Pipeline();
        Assert.Contains(advice, Assert.Throws<UsageException>(() => pipeline.Set(name, text)).Message);
        Assert.Equal(Toys.Pipeline().SelectMany(RunKey.Settings), pipeline.SelectMany(RunKey.Settings));
    }

    [Fact]
    public void AnyNumberSurvivesBeingWrittenAsText()
    {
        var random = new Random(1);
        Pipeline pipeline = Toys.Pipeline();
        for (int trial = 0; trial < 300; trial++)
        {
            double value = random.NextDouble() * Math.Pow(10, random.Next(-20, 20));
            pipeline.Set("Shape.Share", ParameterText.Format(-value));
            pipeline.Set("Shape.Radius", ParameterText.Format(Distance.Microns(value)));
            Assert.Equal((-value, Distance.Microns(value)), (pipeline.Get<Shape>().Share, pipeline.Get<Shape>().Radius));
        }
    }
}
