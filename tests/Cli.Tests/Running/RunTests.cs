using System.Diagnostics;

namespace AstroBeats.Cli.Tests.Running;

public sealed class RunTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void ARunLogsPlainLinesAndIsSkippedUntilForced()
    {
        string[] run = ["run", box.SmallMovie("@cell.tif"), "--write", "events"];
        Outcome first = box.Run(run).Exits(0, "@cell: Dbscan (");
        Assert.Equal(("", -1), (first.Output, first.Error.IndexOf('\e')));
        Assert.NotEmpty(box.Column("results/@cell/events.csv", "id"));
        Assert.Equal([box["results/@cell"]], Directory.GetFileSystemEntries(box["results"]));

        string record = box.Read("results/@cell/run.json");
        box.Run(run).Exits(0, "skipped");
        Assert.Equal(record, box.Read("results/@cell/run.json"));
        box.Run([.. run, "--force"]).Exits(0, "written to");
        box.Run([.. run, "--sensitivity"]).Exits(0, "more outputs are wanted");
        Assert.Contains("recall", box.Read("results/@cell/sensitivity.csv"));
    }

    [Fact]
    public void AStudyGoesOnPastABadMovieAndThenRepeatsOnlyThat()
    {
        box.Write("bad.tif", "not a movie");
        string[] run =
        [
            "run",
            "bad.tif",
            box.SmallMovie("a/cell.tif", 1),
            box.SmallMovie("b/cell.tif", 2),
            "-o",
            "out",
            "--write",
            "labels",
        ];
        box.Run(run).Exits(1, "failed: bad: ");
        Assert.Equal(["bad", "a_cell", "b_cell"], box.Column("out/summary.csv", "movie"));
        Assert.Equal(["failed", "done", "done"], box.Column("out/summary.csv", "status"));

        box.SmallMovie("bad.tif", 3);
        box.Run(run).Exits(0, "3 movies: 1 done, 2 skipped, 0 failed.");
        string[] expected = [.. box.Column("out/summary.csv", "movie").SelectMany(
            movie => box.Read($"out/{movie}/events.csv").Split('\n')[1..^1].Select(line => $"{movie},{line}"))];
        Assert.Equal(expected, box.Read("out/events.csv").Split('\n')[1..^1]);
        Assert.Equal(expected.Length, box.Column("out/summary.csv", "events").Sum(int.Parse));
    }

    [Fact]
    public void AnOutputThatCannotBeWrittenIsRefusedBeforeTheAnalysis() =>
        Assert.DoesNotContain(
            "Dbscan",
            box.Run("run", box.SmallMovie("a.tif"), "-o", "a.tif/out").Exits(1, "It is a file").Error);

    [Fact]
    public void ARecipeThatDoesNotCompileIsWrongUsage()
    {
        box.Write("mine.csx", "#load \"paper.csx\"\nPipeline.Get<Dbscan>().Treshold = 5;");
        box.Run("run", "a.tif", "-r", "mine.csx").Exits(2, "error: mine.csx:2:24: ");
        box.Run("run", "a.tif", "-r", "mine").Exits(2, "./mine.csx");
    }

    [SkippableFact]
    public void ASignalCancelsAndLeavesNoResult()
    {
        string kill = Tools.Require("kill");
        box.Write("wait.csx", """
            Pipeline.Add(new Wait());
            [Makes<Events>]
            class Wait : IStage
            {
                public void Run(StageContext context)
                {
                    WriteLine("waiting");
                    Task.Delay(-1, context.Cancellation).Wait();
                }
            }
            """);
        foreach (string signal in new[] { "-TERM", "-INT" })
        {
            // A shell's background job starts with SIGINT ignored, and passes that on.
            string[] words =
            [
                "--default-signal=INT",
                Sandbox.Executable,
                "run",
                box.SmallMovie("a.tif"),
                "b.tif",
                "-r",
                "wait.csx",
            ];
            using Process run = Process.Start(Tools.StartInfo(Tools.Require("env"), words, box.Folder, box.Environment));
            Assert.Equal("waiting", run.StandardOutput.ReadLine());
            Tools.Run(kill, [signal, $"{run.Id}"]).Succeeded();
            Assert.True(run.WaitForExit(TimeSpan.FromMinutes(2)));
            Assert.Equal((130, false), (run.ExitCode, Directory.Exists(box["results"])));
            Assert.DoesNotContain("error", run.StandardError.ReadToEnd());
        }
    }

    [SkippableFact]
    public void ATerminalGetsABarThatIsErasedAtTheEnd()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs the script of util-linux.");
        box.Environment["TERM"] = "xterm";
        string command = $"{SlurmJobs.Quote(Sandbox.Executable)} run {box.SmallMovie("a.tif")} --write events";
        string screen =
            Tools.Run(Tools.Require("script"), ["-qec", command, "/dev/null"], box.Folder, box.Environment).Succeeded().Output;
        Assert.Matches("█+░+ +[0-9]+%  a: Dbscan", screen);
        Assert.DoesNotContain("█", screen[screen.LastIndexOf("\r\e[K", StringComparison.Ordinal)..]);
    }
}
