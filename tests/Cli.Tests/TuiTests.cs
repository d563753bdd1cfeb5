using System.Text.Json;
using System.Text.RegularExpressions;

namespace AstroBeats.Cli.Tests;

public sealed class TuiTests : IDisposable
{
    private const string Movie = "sim/simulated.tif";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void WithNoTerminalItSaysToUseRun()
    {
        Outcome outcome = box.Run("tui", Movie);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("astrobeats run", outcome.Error);
    }

    [SkippableFact]
    public void OpenTweakReviewSaveAndReplayInARealTerminal()
    {
        Simulate();
        using var tmux = new Tmux(box, "-o out");
        tmux.WaitFor("Press Ctrl+O").Press("C-o").Enter(Movie).WaitFor("ran every stage");
        Assert.Contains(";5;", tmux.Ask("capture-pane", "-p", "-e"));
        Assert.DoesNotContain("38;2;", tmux.Ask("capture-pane", "-p", "-e"));

        tmux.Press("3", "/").Enter("Dbscan.Threshold").Press("Enter").Enter("5.5").WaitFor("reran Dbscan");
        tmux.Press("2", "Home", "a", "r").WaitFor("2 of ").Press("e")
            .WaitUntil(() => File.Exists(box["out/simulated/reviewed.csv"]), "the export");
        tmux.Press("C-s").Enter("tuned.csx").WaitUntil(() => File.Exists(box["tuned.csx"]), "the recipe");
        tmux.Ask("resize-window", "-x", "160", "-y", "48");
        tmux.WaitFor("Measurements").Press("C-q").AssertEnded(0);

        box.Run("run", Movie, "-r", "tuned.csx", "-o", "replay", "--write", "events,labels").Succeeded();
        Assert.Contains("Threshold = 5.5", box.Read("tuned.csx"));

        // The replay has no review, so it equals what was detected, less the review's two last columns.
        string[] detected = File.ReadAllLines(box["out/simulated/detected_events.csv"]);
        Assert.Equal(
            detected.Select(row => string.Join(',', row.Split(',')[..^2])),
            File.ReadAllLines(box["replay/simulated/events.csv"]));
        Assert.Equal(
            File.ReadAllBytes(box["out/simulated/detected_labels.tif"]),
            File.ReadAllBytes(box["replay/simulated/labels.tif"]));

        // As ground truth, the reviewed table makes the one rejected event a false one, and the console opens on it.
        string scores = box.Run("evaluate", "out/simulated", "--truth", "out/simulated/reviewed.csv", "--json")
            .Succeeded()
            .Output;
        double events = detected.Length - 1;
        Assert.Equal((events - 1) / events, JsonDocument.Parse(scores).RootElement.GetProperty("precision").GetDouble(), 3);
        using var second = new Tmux(box, "out/simulated/evaluation.csv");
        second.WaitFor("Event 2 false").WaitFor("1 fit -matched").Press("C-q").AssertEnded(0);
    }

    [SkippableFact]
    public void ADroppedConnectionLosesNoDecision()
    {
        Simulate();
        using (var tmux = new Tmux(box, $"{Movie} -o out --write events", "NO_COLOR=1"))
        {
            tmux.WaitFor("ran every stage").Press("2", "r").WaitFor("1 of ");
            Assert.DoesNotMatch(new Regex(@"\e\[(\d+;)*([34][0-8]|9\d|10\d)[;m]"), tmux.Ask("capture-pane", "-p", "-e"));
            tmux.Drop();
        }

        using var again = new Tmux(box, $"{Movie} -o out");
        again.WaitFor("ran every stage").Press("2").WaitFor("✗ rejected").Press("C-q").AssertEnded(0);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARestingConsoleEndsWhenItsTerminalGoesAndKeepsTheEdit(bool ignoresHangUp)
    {
        using var tmux = new Tmux(box, "", ignoresHangUp: ignoresHangUp);
        tmux.WaitFor("Press Ctrl+O").Press("4").WaitFor("Pipeline.Add").Press("-l", "// edited").WaitFor("// edited");
        string copies = Path.Combine(box.Home, "cache", "unsaved");
        string[] before = Directory.Exists(copies) ? Directory.GetFiles(copies) : [];

        // Long enough for the main loop to go to sleep.
        Thread.Sleep(1000);
        tmux.Drop();
        Assert.Contains(Directory.GetFiles(copies).Except(before), copy => File.ReadAllText(copy).StartsWith("// edited"));
    }

    [SkippableTheory]
    [InlineData("TERM", 143)]
    [InlineData("INT", 130)]
    public void ASignalGivesTheTerminalBack(string signal, int exitCode)
    {
        using var tmux = new Tmux(box, "").WaitFor("Press Ctrl+O");
        Tools.Run("sh", ["-c", $"kill -{signal} {tmux.ProcessId}"]).Succeeded();
        tmux.AssertEnded(exitCode);
    }

    [SkippableFact]
    public void AnUnhandledExceptionGivesTheTerminalBack()
    {
        box.Write("crash.csx", "new System.Threading.Thread(() => throw new Exception(\"Out of the blue\")).Start();");
        using var tmux = new Tmux(box, "crash.csx");
        tmux.AssertEnded(134);
        Assert.Contains("Out of the blue", tmux.Screen);
    }

    [SkippableFact]
    public void AMissingMovieIsReportedAsByAnyCommand()
    {
        using var tmux = new Tmux(box, "absent.tif");
        tmux.AssertEnded(1);
        Assert.Contains("absent.tif", tmux.Screen);
    }

    private void Simulate()
    {
        Tools.Require("tmux");
        box.Run("simulate", "-o", "sim", "--frame-count", "100", "--size", "96", "--events", "10").Succeeded();
    }
}
