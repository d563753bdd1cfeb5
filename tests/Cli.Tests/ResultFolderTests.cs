using System.Diagnostics;
using AstroBeats.Formats;

namespace AstroBeats.Cli.Tests;

/// <summary>What happens to a result folder when the real program is stopped, starved of space or run twice at once.</summary>
public sealed class ResultFolderTests : IDisposable
{
    // Its signal map stalls while the file "stall" exists, which holds the program in the middle of writing.
    private const string Recipe = """
        [Stage("Finds one event."), Makes<Events>, Makes<SignalMap>]
        public sealed class Fixed : IStage
        {
            [Parameter("The event's frame.")]
            public int Frame { get; set; } = 1;

            public void Run(StageContext context)
            {
                context.Set(new Events([new Transient(new Voxel(Frame, 2, 3), new[] { new Voxel(Frame, 2, 3) })]));
                context.Set(new Stalling(context.Get<Movie>()));
            }
        }

        sealed class Stalling(Movie movie) : SignalMap(movie)
        {
            public override void Read(int frame, Region region, Span<float> pixels)
            {
                while (System.IO.File.Exists("stall"))
                {
                    System.IO.File.WriteAllText("stalled", "");
                    System.Threading.Thread.Sleep(20);
                }

                pixels.Clear();
            }
        }

        Pipeline.Add(new Fixed());
        """;

    private const string Movie = "données brutes/cellule é 1.tif", Folder = "mes résultats/cellule é 1";
    private static readonly string RecipePath = Path.Combine(AppContext.BaseDirectory, "stalling.csx");
    private readonly Sandbox box = new();

    public ResultFolderTests()
    {
        File.WriteAllText(RecipePath, Recipe);
        DiskFile.Write(box[Movie], stream =>
        {
            using var tiff = new TiffStackWriter(stream, 40, 64, 64, TiffStackWriter.UInt16, new Calibration(0.16, 10));
            for (int frame = 0; frame < 40; frame++)
            {
                tiff.Write(Enumerable.Range(frame, 64 * 64).Select(i => (ushort)(100 + (i % 17))).ToArray());
            }
        });
        box.Run(Arguments(1)).Succeeded();
        box.Write($"{Folder}/notes.txt", "mine");
    }

    public void Dispose() => box.Dispose();

    private static string[] Arguments(int frame) =>
    [
        "run",
        Movie,
        "-r",
        RecipePath,
        "--set",
        $"Fixed.Frame={frame}",
        "--write",
        "events,labels,signal",
        "-o",
        "mes résultats",
    ];

    private void AssertHolds(int frame, bool isTidy = true)
    {
        Assert.Equal([new Voxel(frame, 2, 3)], Assert.Single(ResultReader.Read(box[Folder]).Events).Voxels.ToArray());
        Assert.Equal("mine", box.Read($"{Folder}/notes.txt"));
        Assert.Equal(isTidy, Directory.GetFileSystemEntries(box["mes résultats"], ".astrobeats-*").Length == 0);
    }

    private Process StartAndStall(int frame)
    {
        box.Write("stall", "");
        Process process = box.Start(Arguments(frame));
        while (!File.Exists(box["stalled"]))
        {
            Assert.False(process.WaitForExit(20), "It ended before writing.");
        }

        return process;
    }

    [Fact]
    public void AKilledRunLeavesTheEarlierResultAndAWaitingRunTakesOver()
    {
        using Process killed = StartAndStall(2);
        using Process waiting = box.Start(Arguments(3));
        killed.Kill();
        killed.WaitForExit();
        AssertHolds(1, isTidy: false);
        File.Delete(box["stall"]);
        waiting.WaitForExit();
        Assert.Equal(0, waiting.ExitCode);
        AssertHolds(3);
    }

    [SkippableFact]
    public void RunningOutOfSpaceLeavesTheEarlierResult()
    {
        // A limit on the size of files stands in for a full disk. The runtime's own W^X mapping is a file that would pass it.
        box.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        Outcome outcome = Tools.Run(
            Tools.Require("bash"), ["-c", "trap '' XFSZ; ulimit -f 200; exec \"$0\" \"$@\"", Sandbox.Executable, .. Arguments(2)],
                box.Folder, box.Environment);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"{Folder}: It could not be written: a file is larger than", outcome.Error);
        AssertHolds(1);
    }

    [Fact]
    public void TheReportCommandDrawsEveryResultOfAFolder()
    {
        Assert.Equal($"{box[Folder]}/report.html\n{box[Folder]}/overlay.gif\n", box.Run("report", "mes résultats", "--gif")
            .Succeeded().Output);
        Assert.Contains("(Frame = 1).", box.Read($"{Folder}/report.html"));
        Outcome refused = box.Run("report", "données brutes");
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("It is not a result folder", refused.Error);
    }
}
