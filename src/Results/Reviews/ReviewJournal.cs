using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace AstroBeats.Results;

/// <summary>
/// The file of a review: a header, then one JSON object a line for each decision or undo. It only ever grows,
/// so a write that is cut short can cost no more than its own line. Frames count from the start of the movie's file.
/// </summary>
internal sealed class ReviewJournal(string path, InputRecord input)
{
    private const int Version = 1;
    private const string Format = "astrobeats-review", UndoAction = "undo";
    private static readonly string[] Actions = ["clear", "accept", "reject", "add"];

    private readonly int firstFrame = input.Selection.FirstFrame ?? 0;

    // The part of the movie that the file is about, when that is not this one.
    private string? otherPart;

    public long Length => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    private string Part => FormattableString.Invariant(
        $"channel {input.Selection.Channel ?? 0}, position {input.Selection.Position ?? 0}, plane {input.Selection.Plane ?? 0}");

    /// <summary>The decisions that were not undone, oldest first.</summary>
    public List<Decision> Read(List<string> warnings)
    {
        var history = new List<Decision>();
        string[] lines = File.Exists(path) ? ReadText().Split('\n') : [];
        bool hasHeader = false;
        otherPart = null;
        for (int index = 0; index < lines.Length; index++)
        {
            try
            {
                if (string.IsNullOrWhiteSpace(lines[index]))
                {
                    continue;
                }

                JsonObject entry = JsonNode.Parse(lines[index]) as JsonObject ?? throw new FormatException();
                if (!hasHeader)
                {
                    CheckHeader(entry, warnings);
                    hasHeader = true;
                    if (otherPart is not null)
                    {
                        return [];
                    }
                }
                else if ((string?)entry["action"] != UndoAction)
                {
                    history.Add(ToDecision(entry));
                }
                else if (history.Count > 0)
                {
                    history.RemoveAt(history.Count - 1);
                }
            }
            catch (JsonException) when (index == lines.Length - 1 && !lines[index].Contains('}', StringComparison.Ordinal))
            {
                warnings.Add($"{path}: The last decision was cut short while it was saved, and is left out.");
            }
            catch (Exception exception)
                when (exception is JsonException or FormatException or InvalidOperationException or ArgumentException)
            {
                throw new InputException(
                    path, $"Line {index + 1} is not part of a review.", "Correct or delete that line.", exception);
            }
        }

        return history;
    }

    /// <summary>Appends a decision, or an undo for null, and returns once it is on the disk.</summary>
    public void Append(Decision? decision)
    {
        if (otherPart is not null)
        {
            throw new InputException(
                path, $"It is the review of {otherPart}, so the decision was not saved.", "Move the file away.");
        }

        JsonObject entry = decision is null ? new JsonObject { ["action"] = UndoAction } : ToEntry(decision);
        entry["time"] = DateTime.UtcNow.ToString("u", System.Globalization.CultureInfo.InvariantCulture);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            UndoEditorsChanges();
            using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
            string before = FinishLastLine(file);
            file.Seek(0, SeekOrigin.End);
            file.Write(Encoding.UTF8.GetBytes($"{before}{entry.ToJsonString()}\n"));
            file.Flush(flushToDisk: true);
            FileSystemCalls.FlushFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path, $"The decision was not saved: {exception.Message}", "Check its permissions and the free space.", exception);
        }
    }

    // A text editor may have saved the file as UTF-16 or with other line ends, which the lines appended here could not follow.
    private void UndoEditorsChanges()
    {
        byte[] bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || bytes.Contains((byte)'\r'))
        {
            DiskFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(ReadText())));
        }
    }

    private string ReadText() => File.ReadAllText(path).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    // Drops a line that was cut short, and returns what must come before the next one.
    private string FinishLastLine(FileStream file)
    {
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        int start = Array.LastIndexOf(bytes, (byte)'\n') + 1;
        if (start < bytes.Length)
        {
            try
            {
                JsonNode.Parse(Encoding.UTF8.GetString(bytes.AsSpan(start)).TrimStart('\ufeff'));
                return "\n";
            }
            catch (JsonException)
            {
                file.SetLength(start);
            }
        }

        var header = new JsonObject
        {
            ["format"] = Format,
            ["version"] = Version,
            ["movie"] = Path.GetFileName(input.Path),
            ["fingerprint"] = input.Fingerprint,
            ["part"] = Part,
            ["dataset"] = input.Selection.Dataset,
        };
        return bytes.AsSpan(0, start).Trim(" \r\n"u8).IsEmpty ? header.ToJsonString() + "\n" : "";
    }

    private void CheckHeader(JsonObject header, List<string> warnings)
    {
        if ((string?)header["format"] != Format)
        {
            throw new InputException(
                path, "It does not start as a review does.", "Restore its first line, or move the file away.");
        }

        if ((int?)header["version"] != Version)
        {
            throw new InputException(
                path, $"It is a review of version {header["version"]}, not {Version}.", "Update AstroBeats.");
        }

        // A review of release 1.0.0 does not name its data set.
        string? dataset = (string?)header["dataset"];
        if ((string?)header["part"] != Part || (header.ContainsKey("dataset") && dataset != input.Selection.Dataset))
        {
            otherPart = $"another part of the movie ({header["part"]}{(dataset is null ? "" : $", data set {dataset}")})";
            warnings.Add($"{path}: The review was made on {otherPart}, and is not applied. Move it to the result of that part.");
        }
        else if (Fingerprint.IsReread((string?)header["fingerprint"]) != Fingerprint.IsReread(input.Fingerprint))
        {
            otherPart = "the movie as it was read before, with other pixels as its frames";
            warnings.Add($"{path}: The review was made on {otherPart}, and is not applied. {Fingerprint.RereadCause} "
                + "Move the file away, and review the events again.");
        }
        else if ((string?)header["fingerprint"] != input.Fingerprint)
        {
            warnings.Add(
                $"{path}: The review was made on another movie ({header["movie"]}, {header["part"]}), " +
                "or the file has changed since. If its decisions do not belong to this movie, move it away.");
        }
    }

    private JsonObject ToEntry(Decision decision) => new()
    {
        ["action"] = Actions[(int)decision.Verdict],
        ["frame"] = decision.Position.Frame + firstFrame,
        ["y"] = decision.Position.Y,
        ["x"] = decision.Position.X,
        ["kind"] = decision.Kind,
        ["reach"] = decision.Reach,
    };

    private Decision ToDecision(JsonObject entry)
    {
        int Whole(string name) => (int?)entry[name] ?? throw new FormatException();
        int verdict = Array.IndexOf(Actions, (string?)entry["action"]);
        var position = new Voxel(Whole("frame") - firstFrame, Whole("y"), Whole("x"));
        return verdict >= 0
            ? new Decision(position, (Verdict)verdict, (string?)entry["kind"], (double?)entry["reach"] ?? 1)
            : throw new FormatException();
    }
}
