using System.Diagnostics;
using System.Text;
using AstroBeats.Plugins.Video;
using Xunit.Abstractions;

namespace AstroBeats.Formats.Tests;

/// <summary>Seeded mutations of every form. ASTROBEATS_FUZZ_CASES sets the number for each reader.</summary>
public sealed class FuzzTests(FuzzTests.Seeds seeds, ITestOutputHelper output) : IClassFixture<FuzzTests.Seeds>
{
    // A mutated header may claim the largest frame that is allowed. Anything beyond a few of those has run away.
    private const long MostBytes = 256 << 20;
    private const int MostFaults = 10;

    // Each case of a video starts ffmpeg, which takes as long as a thousand other cases.
    private const int CasesForEachVideo = 250;

    private static int Cases => int.Parse(Environment.GetEnvironmentVariable("ASTROBEATS_FUZZ_CASES") ?? "1500");

    // HDF5 is left out, because a library parses it.
    [SkippableTheory]
    [InlineData("TIFF|STK|LSM|NumPy")]
    [InlineData("ND2")]
    [InlineData("CZI")]
    [InlineData("LIF")]
    [InlineData("PNG")]
    [InlineData("BMP")]
    public void AMutatedFileIsReadOrRefusedWithAMessage(string formats)
    {
        // One picture of each folder is enough, and the others would be decoded unchanged in every case.
        List<Form> forms = seeds.Of(formats);
        Fuzz(formats, formats is "PNG" or "BMP" ? forms.ConvertAll(form => form with { Path = FilesOf(form)[0] }) : forms, Cases);
    }

    [SkippableFact]
    public void AMutatedJpegOrFaxTiffIsReadOrRefusedWithAMessage()
    {
        using var folder = new TempFolder();
        Fuzz("JPEG and fax", CodecTests.WriteAll(folder, 24, 16).ConvertAll(path => new Form(path, false, "")), Cases);
    }

    [SkippableFact]
    public void AMutatedVideoIsReadOrRefusedWithAMessage()
    {
        using var folder = new TempFolder();
        Movie movie = Movies.Random(6, 16, 16, 128);
        List<Form> forms =
        [
            new(VideoTests.Write(folder["a.avi"], movie, "-c:v rawvideo"), false, ""),
            new(VideoTests.Write(folder["a.mp4"], movie, "-c:v libx264 -pix_fmt yuv420p -movflags faststart"), false, ""),
            new(VideoTests.Write(folder["a.mkv"], movie, "-c:v ffv1"), false, ""),
        ];
        Fuzz("Video", forms, Cases / CasesForEachVideo);
    }

    // All of a video that our own code parses: the boxes of the file, and ffprobe's answer.
    [SkippableFact]
    public void AMutatedVideoContainerOrProbeIsUnderstoodOrRefused()
    {
        using var folder = new TempFolder();
        Movie movie = Movies.Random(6, 16, 16, 128);
        byte[][] videos =
            [.. new[] { "a.avi", "a.mp4" }.Select(name => File.ReadAllBytes(VideoTests.Write(folder[name], movie, "")))];
        byte[] answer = Encoding.ASCII.GetBytes(
            "packet|pts_time=0.00|dts_time=-0.10|flags=K_\npacket|pts_time=0.20|dts_time=0.00|"
            + "flags=__\nstream|codec_name=h264|width=16|height=16|pix_fmt=yuv420p10le|r_frame_rate=10/1|avg_frame_rate=10/1\n");
        int refused = 0;
        for (int trial = 0; trial < Cases; trial++)
        {
            var random = new Random(trial);
            Overwrite(folder["a.avi"], Mutations.Of(videos[trial % 2], random));
            try
            {
                using var file = new InputFile(folder["a.avi"]);
                var video = new VideoFile(file);
                string[] lines = Encoding.Latin1.GetString(Mutations.Of(answer, random)).Split('\n');
                var probe = new Probe(lines, () => video.IsTruncated);
                Assert.InRange(probe.Times.Count, 0, lines.Length);
                Assert.True(probe.FrameRate is null or > 0 && probe.Height >= 0 && probe.Bits is >= 8 and <= 32);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        output.WriteLine($"Video containers: {Cases} cases, {refused} refused.");
    }

    private static IReadOnlyList<string> FilesOf(Form form) => Movies.Info(form.Path, form.Selection).Files;

    private static byte[] Mutate(string path, byte[] original, Random random) => Path.GetExtension(path) switch
    {
        ".lif" when random.Next(2) == 0 => Mutations.OfLeicaXml(original, random),
        ".png" when random.Next(4) > 0 => Mutations.WithPngChecksums(Mutations.Of(original, random)),
        _ => Mutations.Of(original, random),
    };

    // In place, since file systems flush a file that is emptied and written again.
    private static void Overwrite(string path, byte[] bytes)
    {
        using var file = File.OpenHandle(path, access: FileAccess.Write);
        RandomAccess.Write(file, bytes, 0);
        RandomAccess.SetLength(file, bytes.Length);
    }

    private void Fuzz(string name, List<Form> forms, int cases)
    {
        List<IReadOnlyList<string>> files = forms.ConvertAll(FilesOf);
        var faults = new List<string>();
        int refused = 0;
        long mostBytes = 0;
        TimeSpan longest = TimeSpan.Zero;
        for (int trial = 0; trial < cases && faults.Count < MostFaults; trial++)
        {
            var random = new Random(trial);
            Form form = forms[trial % forms.Count];
            string path = random.GetItems([.. files[trial % forms.Count]], 1)[0];
            byte[] original = File.ReadAllBytes(path);
            Overwrite(path, Mutate(path, original, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var clock = Stopwatch.StartNew();
            Exception thrown = Record.Exception(() => ReadWhole(form, random));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            longest = clock.Elapsed > longest ? clock.Elapsed : longest;
            mostBytes = Math.Max(mostBytes, allocated);
            refused += thrown is null ? 0 : 1;

            // The host turns a plugin's crash into a message, which is still a crash.
            if (thrown is not (null or InputException) || thrown?.Message.Contains("The reader ") == true
                || allocated > MostBytes)
            {
                faults.Add($"Case {trial}, {form.Name}, {allocated >> 20} MB: {thrown}");
            }

            Overwrite(path, original);
        }

        output.WriteLine($"{name}: {cases} cases, {refused} refused; "
            + $"at most {mostBytes / 1e6:F1} MB allocated and {longest.TotalSeconds:F2} s taken.");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
        Assert.True(cases < 100 || (refused > cases / 20 && refused < cases * 19 / 20), $"{refused} of {cases} were refused.");
    }

    private static void ReadWhole(Form form, Random random)
    {
        MovieSelection selection =
            random.Next(4) switch { 0 => new(), 1 => form.Selection with { EndFrame = 1 }, _ => form.Selection };
        using MovieFile movie = Movies.Open(form.Path, selection);
        movie.Scan(movie.Bounds, (_, _) => { });
        if (movie.Info.Format is "PNG" or "BMP")
        {
            using var file = new InputFile(form.Path);
            PictureMask.Read(file, movie.Height, movie.Width);
        }
    }

    /// <summary>Every form of one small movie, written when first asked for.</summary>
    public sealed class Seeds : IDisposable
    {
        private readonly TempFolder folder = new();
        private List<Form> forms;

        public List<Form> Of(string formats)
        {
            forms ??= Form.WriteAll(Movies.Random(9, 9, 10, 128), folder.Path);
            return forms.FindAll(form => formats.Split('|').Any(Movies.Info(form.Path, form.Selection).Format.Contains));
        }

        public void Dispose() => folder.Dispose();
    }
}
