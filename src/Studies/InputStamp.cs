using System.Globalization;

namespace AstroBeats.Studies;

/// <summary>
/// Tells whether a movie's files have changed. Every byte decides for a small movie. A larger one is unchanged while its
/// sizes, times and sampled bytes are; failing that its bytes decide, so that touching or copying it repeats no work.
/// </summary>
internal sealed class InputStamp
{
    private const string TimesName = "input_times";
    private const string BytesName = "input_bytes";

    // Reading all of a huge file would cost more than analysing a few of its frames. A movie that is run
    // alone is not worth reading twice at all: if it is touched, running it again takes seconds.
    private const long AlwaysRead = 32L << 20;
    private const long NeverRead = 1L << 30;

    private readonly IReadOnlyList<string> files;
    private readonly long mostRead;
    private readonly string times;
    private readonly Lazy<string> bytes;

    public InputStamp(IReadOnlyList<string> files, bool isAlone, CancellationToken cancellation)
    {
        FileInfo[] targets =
            [.. files.Select(path => new FileInfo(path)).Select(file => (FileInfo?)file.ResolveLinkTarget(true) ?? file)];
        this.files = files;
        Size = targets.Sum(file => file.Length);
        mostRead = isAlone ? AlwaysRead : NeverRead;
        times = Digest.Of(
            targets.Select(file => string.Create(CultureInfo.InvariantCulture, $"{file.Length} {file.LastWriteTimeUtc.Ticks}")));
        bytes = new(() => Size > mostRead ? "" : Digest.Of(files.Select(path => Digest.OfFile(path, cancellation))));
    }

    /// <summary>The bytes of all the files.</summary>
    public long Size { get; }

    /// <summary>Reads the bytes on another thread, while the program is still starting.</summary>
    public void StartDigest() => Task.Run(() => bytes.Value);

    public void AddTo(IDictionary<string, string> study) => (study[TimesName], study[BytesName]) = (times, bytes.Value);

    public bool Matches(RunRecord record) =>
        Fingerprint.Matches(record.Input.Fingerprint, files)
        && ((Size > AlwaysRead && record.Study.GetValueOrDefault(TimesName) == times)
            || (Size <= mostRead && record.Study.GetValueOrDefault(BytesName) == bytes.Value));
}
