using Terminal.Gui.Drawing;

namespace AstroBeats.Tui.Tests;

public sealed class ScriptingTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string movie;

    public ScriptingTests() => movie = Movies.Write(folder);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AnErrorIsShownAtItsLineAndMendedInTheEditor()
    {
        string recipe = folder.Write(
            "mine.csx", "#load \"paper.csx\"\nvar note = \"kept\";\nPipeline.Get<Dbscan>().inWeight = 1e9f;\n");
        using var console = new Sitting(folder, movie, "paper").Answer("Ctrl+O", recipe)
            .Shows("Line 3: Dbscan has no parameter 'inWeight'");
        Terminal.Gui.Drawing.Attribute InkOf(string word)
        {
            var (row, line) = console.Text.Split('\n').Index().First(entry => entry.Item.Contains(word));
            return console.Driver.Contents[row, line.IndexOf(word)].Attribute.Value;
        }

        Assert.Equal(TextStyle.Underline, InkOf("1e9f").Style);
        Assert.Equal(Theme.Good.Foreground, InkOf("kept").Foreground);

        console.Type("M").Shows("not run yet").Press("Ctrl+R").Shows("0 events").Press("Ctrl+S", "Enter");
        Assert.Equal(TextStyle.None, InkOf("1e9f").Style);
        Assert.Equal(
            "#load \"paper.csx\"\nvar note = \"kept\";\nPipeline.Get<Dbscan>().MinWeight = 1e9f;\n", File.ReadAllText(recipe));
        Assert.Empty(console.Session.Close());
    }

    [Fact]
    public void ChangesInTheFormAreRecordedButNeverOverAnEdit()
    {
        using var console = new Sitting(folder, movie, "paper").Set("Dbscan.Threshold", "8").Press("4");
        Assert.Contains("Threshold = 8", console.Session.Recipe.Text);

        console.Paste("// two\rlines ").Type("// 1 note ?").Shows("2 lines // 1 note").Press("Esc")
            .Set("Dbscan.Threshold", "9").Press("4").Shows("// 1 note ?").Shows("not what this text says");
        console.Session.Close();
        Assert.Equal(2, Directory.GetFiles(folder["cache/unsaved"]).Length);
    }

    [Fact]
    public void AStageDefinedInTheRecipeIsTunedSavedAndReplayed()
    {
        string recipe = folder.Write("own.csx", """
            #load "paper.csx"
            Pipeline.Add(new Late());

            [Needs<Events>, Makes<Events>]
            public class Late : IStage
            {
                [Parameter("The first frame to keep.")]
                public int First { get; set; } = 20;

                public void Run(StageContext context) =>
                    context.Set(new Events(context.Get<Events>().Where(e => e.Peak.Frame >= First)));
            }
            """);
        using var console = new Sitting(folder, movie, recipe).Set("Late.First", "30")
            .Answer("Ctrl+S", folder["other/saved.csx"]).Press("w");
        Assert.Equal([40, 54], Movies.Analyse(folder, folder["other/saved.csx"]).Events.Select(e => e.Peak.Frame));

        using var reopened = new Sitting(folder, folder["out/cell"]).Press("Ctrl+R");
        Assert.Equal([40, 54], reopened.Session.Findings.Run.Result.Events.Select(e => e.Peak.Frame));
    }

    [Fact]
    public void ThePromptSeesTheResultAndCanChangeThePipeline()
    {
        using var console = new Sitting(folder, movie, "paper").Press("5");
        console.Type("var late = Events.Count(e => e.Peak.Frame > 20);")
            .Press("Enter")
            .Type("late * 111")
            .Press("Enter")
            .Shows("333");
        console.Type("nonsense").Press("Enter").Shows("error:").Press("CursorUp", "CursorUp");
        Assert.Equal("late * 111", console.Screen.Field.Text);

        console.Press("CursorDown", "CursorDown").Type("Pipeline.Get<Dbscan>().MinWeight = 1e9f").Press("Enter");
        Assert.Empty(console.Events);
    }
}
