namespace AstroBeats.Cli.Tests.Slurm;

public sealed class SubmitTests : IDisposable
{
    private const string Output = "out %j 'q' $(touch ran)", Awkward = "-it's \"$(touch ran)\"; `x` %a\né.tif";

    // Holds the movie of 81 frames for as long as a file says so, which gives the test a running task to kill.
    private const string Recipe = """
        #load "default"
        Pipeline.Add(new Gate());
        class Gate : IStage
        {
            public void Run(StageContext context)
            {
                while (context.Get<Movie>().Frames == 81 && File.Exists("hold"))
                {
                    File.WriteAllText("held", "");
                    Task.Delay(100).Wait();
                }
            }
        }
        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [SkippableFact]
    public void AStudyWithACorruptMovieAndAKilledTaskEndsWithTheTablesOfALocalRun()
    {
        using var cluster = new Cluster();
        box.Environment["SLURM_CONF"] = cluster.Configuration;
        box.Write("gate.csx", Recipe);
        box.Write("corrupt.tif", "II*\0 and no more");
        string[] study =
        [
            "-r",
            "gate.csx",
            "--set",
            "FalseDiscovery.MinStrength=7",
            "--write",
            "events,labels",
            "--",
            box.SmallMovie("a/cell.tif", 1),
            "corrupt.tif",
            box.SmallMovie(Awkward, 2),
            box.SmallMovie("b/cell.tif", 3, frames: 81),
        ];
        box.Run(["run", "-o", "local", .. study]).Exits(1, "3 done, 1 failed");
        string[] States() =>
            [.. box.Run("submit", "--status", "-o", Output).Output.Split('\n')[..^1].Select(line => line.Split('\t')[0])];

        // A submission that Slurm refuses leaves nothing behind.
        box.Run(["submit", "-o", Output, "--partition", "absent", .. study]).Exits(1, "partition");
        box.Run("submit", "--status", "-o", Output).Exits(2, "No study");

        box.Write("hold", "");
        string[] jobs = box.Run(
            ["submit", "-o", Output, "--partition", "main", "--time", "9", "--mem", "700M", "--max-concurrent", "2", .. study])
            .Exits(0, "Submitted 4 of 4 movies").Output.Split('\n')[..^1];
        Patience.Until(() => File.Exists(box["held"]) || cluster.Run("squeue", "--noheader").Output == "", () => cluster.Log);
        Assert.True(File.Exists(box["held"]), cluster.Log);
        string held = cluster.Run("scontrol", "show", "job", jobs[1]).Succeeded().Output;
        Assert.All(["Partition=main", "TimeLimit=00:09:00", "MinMemoryNode=700M", "ArrayTaskThrottle=2"], setting =>
            Assert.Contains(setting, held));
        Assert.Equal(["done", "failed", "done", "running"], States());
        box.Run("submit", "--resubmit", "-o", Output).Exits(1, "still in the queue");

        cluster.Run("scancel", "--batch", "--signal=KILL", $"{jobs[1]}_0").Succeeded();
        box.Run("submit", "--status", "--wait", "-o", Output).Exits(1, "failed: b_cell: Its task was cancelled or killed");
        Assert.Contains("2 done, 2 failed", box.Read($"{Output}/_slurm/1/gather.log"));
        Assert.Contains("with 1 thread.", box.Read($"{Output}/_slurm/1/task-0-0.log"));
        Assert.DoesNotContain("Compiling", box.Read($"{Output}/_slurm/1/task-0-0.log"));

        File.Delete(box["hold"]);
        string untouched = box.Read($"{Output}/a_cell/run.json");
        box.Run("submit", "--resubmit", "--wait", "-o", Output).Exits(1, "Submitted 2 of 4 movies");
        Assert.Equal(["done", "failed", "done", "done"], States());
        Assert.Equal(untouched, box.Read($"{Output}/a_cell/run.json"));
        Assert.Equal(3, box.Column("local/events.csv", "movie").Distinct().Count());
        Assert.All(["summary.csv", "events.csv"], table =>
            Assert.Equal(box.Read($"local/{table}"), box.Read($"{Output}/{table}")));
        Assert.Empty(Directory.GetFiles(box.Folder, "ran", SearchOption.AllDirectories));
    }

    [Fact]
    public void WithoutSlurmADryRunShowsThePlanAndASubmissionSaysWhyNot()
    {
        box.Environment["PATH"] = box.Folder;
        string plan = box.Run("submit", "a.tif", "b.tif", "--dry-run", "--threads", "4", "--sbatch", "--qos=short")
            .Exits(0, "2 of 2")
            .Output;
        Assert.All(["--array=0-1", "--cpus-per-task=4", "--qos=short", "--dependency=afterany:JOB1"], word =>
            Assert.Contains(word, plan));
        box.Run("submit", "a.tif").Exits(1, "login node");
        Assert.Empty(Directory.GetFileSystemEntries(box.Folder));
    }

    [SkippableFact]
    public void ATaskRefusesARecipeThatWasEditedWhileItWaited()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs a shell.");
        foreach (string program in new[] { "sbatch", "squeue", "scontrol" })
        {
            Tools.Run("chmod", ["+x", box.Write($"bin/{program}", "#!/bin/sh\necho 7\n")]).Succeeded();
        }

        box.Environment["PATH"] = box["bin"];
        box.Write("mine.csx", "#load \"paper\"");
        box.Run("submit", "a.tif", "-r", "mine.csx").Succeeded();
        box.Write("mine.csx", "#load \"default\"");
        box.Run("job", "results/_slurm/1", "--task", "0").Exits(1, "The recipe changed after the study was submitted.");
        Assert.StartsWith("failed\ta\t", box.Run("submit", "--status").Exits(1, "--resubmit").Output);
    }
}
