using System.IO.Hashing;

namespace AstroBeats.Formats;

/// <summary>Identifies files by their sizes and evenly spaced samples of their bytes, in milliseconds at any size.</summary>
internal static class Fingerprint
{
    private const int Samples = 64;
    private const int SampleBytes = 16 * 1024;

    // Ends the fingerprint of a movie whose frames release 1.0.0 took from other pixels of the same files.
    private const string Reread = "-2";

    /// <summary>Why results of one file can differ in <see cref="IsReread"/>, as a sentence.</summary>
    public const string RereadCause = "AstroBeats 1.0.0 misread the axes of this kind of file.";

    /// <summary>Whether it is of a movie whose frames are not those that release 1.0.0 found in the same files.</summary>
    public static bool IsReread(string? fingerprint) => fingerprint?.EndsWith(Reread, StringComparison.Ordinal) == true;

    /// <summary>The fingerprint of a movie as it was opened.</summary>
    public static string Of(MovieFile movie, string path) =>
        Of(movie.Info.Files.Count > 0 ? movie.Info.Files : [path]) + (movie is SelectedMovie { WasMisread: true } ? Reread : "");

    /// <summary>Whether a movie's fingerprint is that of these files, however they were read.</summary>
    public static bool Matches(string fingerprint, IEnumerable<string> paths) => fingerprint.Replace(Reread, "") == Of(paths);

    public static string Of(IEnumerable<string> paths)
    {
        // A movie of many files shares the samples out, down to the start and end of each file.
        int samples = Math.Max(2, Samples / Math.Max(1, paths.Count()));
        var hash = new XxHash64();
        byte[] buffer = new byte[SampleBytes];
        foreach (string path in paths)
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
            long length = RandomAccess.GetLength(file);
            long step = Math.Max(SampleBytes, (length - SampleBytes) / (samples - 1));
            hash.Append(BitConverter.GetBytes(length));
            for (long offset = 0; offset < length; offset += step)
            {
                hash.Append(buffer.AsSpan(0, RandomAccess.Read(file, buffer, offset)));
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
