using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace AstroBeats.Studies;

/// <summary>
/// One submission of a study, saved in a numbered folder of <c>_slurm</c> with its job scripts, logs and outcomes.
/// Tasks read their movie from here, so no movie's name is ever part of a script.
/// </summary>
internal sealed record Submission
{
    private const string FolderName = "_slurm";
    private const string FileName = "submission.json";

    /// <summary>The study's output folder.</summary>
    public required string Output { get; init; }

    public required int Number { get; init; }

    /// <summary>Where <c>submit</c> was called, which relative paths in <see cref="Arguments"/> start from.</summary>
    public required string WorkingFolder { get; init; }

    /// <summary>The options that <c>run</c> would take.</summary>
    public required IReadOnlyList<string> Arguments { get; init; }

    /// <summary>The study's <see cref="RunKey"/>, so that a task can tell that the recipe was edited while it waited.</summary>
    public required IReadOnlyDictionary<string, string> Key { get; init; }

    public required IReadOnlyList<StudyMovie> Movies { get; init; }

    /// <summary>For each task, the index of its movie. The other movies had current results.</summary>
    public required IReadOnlyList<int> Tasks { get; init; }

    public required SlurmRequest Request { get; init; }

    /// <summary>The tasks of each array; the last may have fewer.</summary>
    public required int ArraySize { get; init; }

    /// <summary>The ids of the arrays, then of the gathering job.</summary>
    public IReadOnlyList<string> Jobs { get; init; } = [];

    [JsonIgnore]
    public string Folder => Path.Combine(Output, FolderName, Number.ToString(CultureInfo.InvariantCulture));

    [JsonIgnore]
    public string JobName => JobNameOf(Output);

    /// <summary>The name that all jobs of a study share, by whatever path its folder is reached.</summary>
    public static string JobNameOf(string output) => $"astrobeats-{Digest.ForName(FileSystemCalls.RealPath(output))}";

    /// <summary>The number of the latest submission; 0 when there is none.</summary>
    public static int LatestNumber(string output) =>
        !Directory.Exists(Path.Combine(output, FolderName))
            ? 0
            : Directory.EnumerateDirectories(Path.Combine(output, FolderName))
                .Where(folder => File.Exists(Path.Combine(folder, FileName)))
                .Select(folder =>
                    int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int number) ? number : 0)
                .DefaultIfEmpty()
                .Max();

    public static Submission Latest(string output)
    {
        Submission latest = LatestNumber(output) is > 0 and int number
            ? Read(Path.Combine(output, FolderName, number.ToString(CultureInfo.InvariantCulture)))
            : throw new UsageException($"No study has been submitted to {output}. Give the same -o as when you submitted it.");
        return latest.JobName == JobNameOf(output)
            ? latest
            : throw new InputException(
                output,
                $"The study was submitted to {latest.Output}, and has been moved or copied.",
                "Submit it again with its movies.");
    }

    public static Submission Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            Submission? read = JsonSerializer.Deserialize(File.ReadAllText(path), SubmissionJson.Default.Submission);
            return read is { ArraySize: > 0 } && read.Tasks.All(index => index >= 0 && index < read.Movies.Count)
                ? read
                : throw new JsonException("Its tasks do not match its movies.");
        }
        catch (Exception exception) when (exception is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path, $"It cannot be read: {exception.Message}", "Submit the study again with its movies.", exception);
        }
    }

    public void Save() =>
        DiskFile.Write(
            Path.Combine(Folder, FileName), stream => JsonSerializer.Serialize(stream, this, SubmissionJson.Default.Submission));
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Submission))]
internal sealed partial class SubmissionJson : JsonSerializerContext;
