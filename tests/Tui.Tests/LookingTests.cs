using Terminal.Gui.Drawing;

namespace AstroBeats.Tui.Tests;

public sealed class LookingTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string movie;

    public LookingTests() => movie = Movies.Write(folder);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ASpotSaysWhyNothingWasDetectedThere()
    {
        using var console = new Sitting(folder, movie, "paper").Resize(160, 48);
        console.Answer("g", "40 32 30").Shows("Detected as event 3").Shows("threshold 7 σ");
        console.Answer("g", "20 8 8").Shows("under the threshold of Dbscan").Shows("outside the dendrite mask");
        console.Set("Dbscan.Threshold", "5").Press("1").Answer("g", "69 31 45").Shows("Dbscan rejected it: too little weight");

        Voxel strongest = console.Press("s").Session.Viewer.Cursor;
        float signal = console.Session.Findings.Run.Signal.Read(Box.Of(strongest))[0];
        Assert.Equal(68, strongest.Frame);
        console.Shows($"Signal {Numbers.Short(signal)} σ, threshold 5 σ");
    }

    [Fact]
    public void PlayingMovesThroughTheFramesUntilPaused()
    {
        using var console = new Sitting(folder, movie, "paper").Press(")", ")");
        console.PressWithoutWaiting("Space");
        console.Until(() => console.Session.Viewer.Frame >= 10);
        console.PressWithoutWaiting("Space");
        console.Press("End").Shows("frame 83/83").Press("<", ",").Shows("frame 72/83  7.20 s");
    }

    [Fact]
    public void TheCursorReadsTheMoviesOwnValueAtAnyZoom()
    {
        using var console = new Sitting(folder, movie, "paper")
            .Answer("g", "7 60 3")
            .Press("+", "+", "CursorUp", "CursorRight", "K");
        var (frame, y, x) = console.Session.Viewer.Cursor;
        console.Shows("0.50 px a dot").Shows("╋")
            .Shows($"y {y}  x {x}  value {console.Session.Document.Movie.ReadFrame(frame)[(y * 64) + x]}");
        Assert.Equal((54, 4), (y, x));
    }

    [Fact]
    public void EachLayerAndEachContrastKeyChangesThePicture()
    {
        using var console = new Sitting(folder, movie, "paper").Press("n");
        string Dots(Sitting shown) => string.Join(' ',
            from row in Enumerable.Range(1, 18)
            from column in Enumerable.Range(0, 44)
            select shown.Driver.Contents[row, column].Attribute);
        string raw = Dots(console);
        string[] pictures = [raw, .. "vvvv]}o".Select(key => Dots(console.Press($"{key}")))];
        Assert.Equal(pictures.Length - 1, pictures.Distinct().Count());
        console.Press("c", "o");
        Assert.Equal(raw, Dots(console));
    }

    [Fact]
    public void WithoutColourTheMovieIsDrawnInShadesAndLetters()
    {
        using var console = new Sitting(folder, movie, "paper", ColorDepth.None).Shows("████").Shows("#")
            .Press("2", "r", "Home").Shows("xx");
        Assert.DoesNotContain("▀", console.Text);
    }

    [Fact]
    public void TheMouseChoosesPagesAndRows()
    {
        using var console = new Sitting(folder, movie, "paper").Click(12, 0).Click(6, 4);
        Assert.Equal(3, console.Selected.Detected.Id);
    }

    [Fact]
    public void TheHelpListsEveryKeyAndTheScreenFollowsAResize()
    {
        using var console = new Sitting(folder, movie, "paper").Shows("? help  ^Q quit").Press("?").Resize(160, 60);
        Assert.All(console.Screen.Pages.SkipLast(1).SelectMany(page => page.Bindings), binding => console.Shows(binding.Help));
        console.Resize(40, 10).Shows("Make the terminal").Resize(80, 24).Press("Esc").Shows("At the cursor");
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void NoRunOfKeysAndSizesBreaksTheConsole(int seed, bool hasMovie)
    {
        var random = new Random(seed);
        using var console = new Sitting(folder, hasMovie ? movie : null, "paper");
        for (int step = 0; step < 150; step++)
        {
            // Saving and opening would leave the test's folder, and compiling is slow.
            string[] keys = [.. console.Screen.Bindings.SelectMany(binding => binding.Keys.Split(' '))
                .Except(["", "Ctrl+Q", "Ctrl+S", "Ctrl+O", "Ctrl+R", "Space", "w"])];
            console.Press(keys[random.Next(keys.Length)]);
            Assert.DoesNotContain("Unexpected", console.Session.Status?.Text ?? "");
            if (step % 25 == 0)
            {
                console.Resize(random.Next(55, 130), random.Next(14, 44));
            }
        }
    }

    [Fact]
    public void ALensAndItsInverseAgree()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            var region = new Region(random.Next(50), random.Next(50), random.Next(1, 600), random.Next(1, 600));
            var lens = Lens.Fitting(region, random.Next(2, 100), random.Next(2, 100));
            int y = random.Next(region.Top, region.Bottom), x = random.Next(region.Left, region.Right);
            Region over = lens.Over(y, x);
            Assert.True(
                lens.Under(over.Top, over.Left).Contains(y, x) && lens.Under(over.Bottom - 1, over.Right - 1).Contains(y, x));
            Assert.True(new Region(0, 0, lens.Rows, lens.Columns).Contains(over.Top, over.Left));
        }
    }

    [Fact]
    public void AnEventWithNoTraceGetsOneFromTheMovie()
    {
        float[] voxels = [.. Enumerable.Range(0, 9 * 20 * 20).Select(index => index / 400 == 4 ? 150f : 100f)];
        var movie = Movie.FromArray(voxels, 9, 20, 20);
        var row = new EventRow(null, null, new Voxel(4, 0, 19), "");
        var crop = Crop.Read(movie, new Calibration(1, 10), row, new ReferenceImage(movie.Field, null), FrameRanges.None);
        Assert.Equal("ΔF", crop.Trace.Unit);
        Assert.Equal([0, 0, 0, 0, 50f, 0, 0, 0, 0], crop.Trace.Values, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("NO_COLOR=1 COLORTERM=truecolor", "None")]
    [InlineData("NO_COLOR= COLORTERM=truecolor TERM=xterm", "True")]
    [InlineData("TERM=tmux-256color", "Indexed")]
    [InlineData("TERM=linux", "Sixteen")]
    public void TheEnvironmentDecidesTheColours(string environment, string depth) => Assert.Equal(
        depth,
        TerminalColors.Detect(environment.Split(' ').Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault).ToString());

    [Theory]
    [InlineData("True", "\e[0;38;2;255;135;0;48;2;118;118;118m")]
    [InlineData("Indexed", "\e[0;38;5;208;48;5;243m")]
    [InlineData("Sixteen", "\e[0;93;100m")]
    [InlineData("None", "\e[0m")]
    public void OnlyChangedCellsAreSentInTheTerminalsOwnColours(string depth, string selection)
    {
        Environment.SetEnvironmentVariable("DisableRealDriverIO", "1");
        using var output = new SparingOutput(Enum.Parse<ColorDepth>(depth));
        var cells = new Cell[,] { { new(Theme.Plain, true, "a"), new(Theme.Plain, true, "b") } };
        Assert.Equal("\e[1;1H\e[0mab\e[0m", output.Changes(cells));
        Assert.Equal("", output.Changes(cells));
        cells[0, 1] = new Cell(new Terminal.Gui.Drawing.Attribute(new Color(255, 135, 0), new Color(118, 118, 118)), true, "▀");
        Assert.Equal($"\e[1;2H{selection}▀\e[0m", output.Changes(cells));
    }

    [SkippableFact]
    public void AFileNameCannotSendTheTerminalACommand()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows allows no such name.");
        using var console = new Sitting(folder, Movies.Write(folder, "細胞\e[2J.tif"), "paper").Shows(" [2J.tif");
        Assert.DoesNotContain('\e', console.Text);
    }
}
