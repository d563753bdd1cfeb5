using System.Text;
using Xunit.Abstractions;

namespace AstroBeats.Formats.Tests;

/// <summary>Seeded mutations of every form. ASTROBEATS_FUZZ_CASES makes the run longer.</summary>
public sealed class FuzzTests(ITestOutputHelper output)
{
    private static readonly long[] Awkward =
        [0, 1, 2, 3, 5, 8, 12, 16, 255, 256, 8192, 32773, 65535, 65536, int.MaxValue, 1L << 31, uint.MaxValue, -1, long.MaxValue];
    private static readonly string[] Numbers =
        ["0", "1", "2", "7", "-1", "0.5", "999", "65536", "4999999", "2147483647", "1e30", "NaN", ""];

    [SkippableFact]
    public void AMutatedFileIsReadOrRefusedWithAMessage()
    {
        using var folder = new TempFolder();
        int cases = int.Parse(Environment.GetEnvironmentVariable("ASTROBEATS_FUZZ_CASES") ?? "4000"), refused = 0;

        // HDF5 is parsed by a library.
        var seeds = Form.WriteAll(Movies.Random(9, 9, 10, 128), folder.Path)
            .Select(form => (Form: form, Info: Movies.Info(form.Path, form.Selection)))
            .Where(seed => seed.Info.Format != "HDF5").Select(seed => (seed.Form, seed.Info.Files)).ToList();
        var (faults, mostBytes, longest) = (new List<string>(), 0L, TimeSpan.Zero);
        for (int trial = 0; trial < cases && faults.Count < 20; trial++)
        {
            var random = new Random(trial);
            var (form, files) = seeds[trial % seeds.Count];
            string path = files[random.Next(files.Count)];
            byte[] original = File.ReadAllBytes(path);
            Overwrite(path, Mutate([.. original], random));
            var (before, clock) = (GC.GetAllocatedBytesForCurrentThread(), System.Diagnostics.Stopwatch.StartNew());
            try
            {
                using MovieFile movie = Movies.Open(form.Path, random.Next(4) == 0 ? new() : form.Selection);
                movie.Scan(movie.Bounds, (_, _) => { });
            }
            catch (InputException)
            {
                refused++;
            }
            catch (Exception exception)
            {
                faults.Add($"Case {trial}, {form.Name}: {exception}");
            }

            mostBytes = Math.Max(mostBytes, GC.GetAllocatedBytesForCurrentThread() - before);
            longest = clock.Elapsed > longest ? clock.Elapsed : longest;
            Overwrite(path, original);
        }

        output.WriteLine(
            $"{cases} cases, {refused} refused; at most {mostBytes / 1e6:F1} MB allocated and {longest.TotalSeconds:F2} s taken.");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
        Assert.InRange(refused, cases / 10, cases * 9 / 10);
    }

    // In place, since file systems flush a file that is emptied and written again.
    private static void Overwrite(string path, byte[] bytes)
    {
        using var file = File.OpenHandle(path, access: FileAccess.Write);
        RandomAccess.Write(file, bytes, 0);
        RandomAccess.SetLength(file, bytes.Length);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int count = random.Next(1, 5); count > 0 && bytes.Length > 16; count--)
        {
            // Headers are at the start, and most other structure at the end.
            int near = random.Next(Math.Min(400, bytes.Length - 8));
            int at = random.Next(4) switch { 0 or 1 => near, 2 => bytes.Length - 9 - near, _ => random.Next(bytes.Length - 8) };
            switch (random.Next(12))
            {
                case 0:
                    bytes = bytes[..at];
                    break;
                case 1:
                    Array.Copy(bytes, random.Next(bytes.Length - 8), bytes, at, 8);
                    break;
                case 2 or 3 or 4:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 5 or 6 when bytes.AsSpan(at).IndexOfAnyInRange((byte)'0', (byte)'9') is >= 0 and int digit:
                    ReplaceNumber(bytes.AsSpan(at + digit), Numbers[random.Next(Numbers.Length)]);
                    break;
                default:
                    long value = random.Next(4) == 0 ? random.Next(bytes.Length) : Awkward[random.Next(Awkward.Length)];
                    Span<byte> field = BitConverter.GetBytes(value).AsSpan(0, 2 << random.Next(3));
                    if (bytes[0] == 'M')
                    {
                        field.Reverse();
                    }

                    field.CopyTo(bytes.AsSpan(at & ~1));
                    break;
            }
        }

        return bytes;
    }

    // Shifts the rest of the text along, so that it stays well formed and the offsets after it stay true.
    private static void ReplaceNumber(Span<byte> bytes, string number)
    {
        Span<byte> text = bytes.IndexOf((byte)0) is > 0 and int end ? bytes[..end] : bytes;
        int digits = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        byte[] replaced = [.. Encoding.ASCII.GetBytes(number), .. text[(digits < 0 ? text.Length : digits)..]];
        text.Fill((byte)' ');
        replaced.AsSpan(0, Math.Min(replaced.Length, text.Length)).CopyTo(text);
    }
}
