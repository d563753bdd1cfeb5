namespace AstroBeats.Studies.Tests;

public class SlurmTests
{
    private static Submission Study(string output, int movies, int arraySize, SlurmRequest request) => new()
    {
        Output = output,
        Number = 1,
        WorkingFolder = output,
        Arguments = [],
        Key = new Dictionary<string, string>(),
        Movies = [.. Enumerable.Range(0, movies).Select(i => new StudyMovie($"{output}/{i}.tif", $"{output}/{i}"))],
        Tasks = [.. Enumerable.Range(0, movies)],
        Request = request,
        ArraySize = arraySize,
    };

    [Theory]
    [InlineData("MaxArraySize            = 40\nMaxJobCount = 9", 40)]
    [InlineData("MaxArraySize = 40000\nSchedulerParameters = bf_continue,max_array_tasks=500,defer", 500)]
    [InlineData("", 1001)]
    public void TheClustersLimitIsRead(string configuration, int size) =>
        Assert.Equal(size, SlurmClient.ArraySizeIn(configuration));

    [Theory]
    [InlineData(null, "--array=0-2 0|--array=0-2 3|--array=0-0 6")]
    [InlineData(2, "--array=0-2%2 0|--dependency=afterany:JOB1 --array=0-2%2 3|--dependency=afterany:JOB2 --array=0-0%2 6")]
    public void ALargeStudyIsSplitAndStaysUnderItsCap(int? cap, string arrays)
    {
        string[] calls =
        [
            .. new SlurmJobs(Study("/out", 7, 3, new() { MostAtOnce = cap, Memory = "2G" }), ["astrobeats"])
                .Describe()
                .Split('\n')
                .Where(line => line.StartsWith("sbatch")),
        ];
        IEnumerable<string> Essence(string call) =>
            call.Split(' ').Where(word => word.StartsWith("--array") || word.StartsWith("--dep") || char.IsDigit(word[0]));

        Assert.Equal($"{arrays}|--dependency=afterany:JOB1:JOB2:JOB3", string.Join(
            '|', calls.Select(call => string.Join(' ', Essence(call)))));
        Assert.All(calls, call => Assert.Contains(" --mem=2G ", call));
    }

    [SkippableFact]
    public void AShellReadsAnyQuotedWordBack()
    {
        const string Letters = "a '\"\\$`(){};&|*?~#!%=\n\té-";
        var random = new Random(4);
        string[] words = [.. Enumerable.Range(0, 300).Select(_ => random.GetString(Letters, random.Next(8)))];
        Outcome echoed = Tools.Run(
            Tools.Require("sh"),
            ["-c", $"printf '%s\\0' {string.Join(' ', words.Select(SlurmJobs.Quote))}"]);
        Assert.Equal(words, echoed.Succeeded().Output.Split('\0')[..^1]);
    }

    [Fact]
    public void EachMovieIsPlacedByItsNoteThenByTheQueue()
    {
        using var folder = new TempFolder();
        (Study(folder.Path, 5, 3, new()) with { Jobs = ["10", "11", "12"] }).Save();
        var submission = Submission.Latest(folder.Path);
        SubmissionState.Record(submission, 0, "It is damaged.");
        SubmissionState.Record(submission, 1, null);
        MovieStatus[] movies = SubmissionState.Of(
            submission,
            [
                new("10", 0, false, ""),
                new("11", 0, false, ""),
                new("11", 1, true, "Priority"),
                new("12", null, true, "Dependency"),
            ]);

        Assert.Equal([MovieState.Failed, MovieState.Failed, MovieState.Failed, MovieState.Running, MovieState.Waiting],
            movies.Select(m => m.State));
        Assert.All(
            movies.Zip(["It is damaged.", "no longer holds", "cancelled", "job 11_0", "job 11_1: Priority"]),
            pair => Assert.Contains(pair.Second, pair.First.Detail));
    }
}
