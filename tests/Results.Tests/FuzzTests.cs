using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Results.Tests;

/// <summary>
/// Mutated files must be read or refused, and nothing else. ASTROBEATS_FUZZ_CASES sets the number of cases for a long run.
/// </summary>
public class FuzzTests
{
    private static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("ASTROBEATS_FUZZ_CASES") ?? "3000");
    private static readonly uint[] Extremes =
        [0, 1, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF, 0x7FC00000, 0x0000FFFF, 0x3F800000, 0x40400000, 0x49700000];

    private static void Fuzz(int cases, byte[][] seeds, Action<byte[]> read)
    {
        int accepted = 0, refused = 0;
        for (int seed = 0; seed < cases; seed++)
        {
            Exception failure = Record.Exception(() => read(Mutate(seeds[seed % seeds.Length], new Random(seed))));
            Assert.True(failure is null or InputException, $"Case {seed}: {failure}");
            _ = failure is null ? accepted++ : refused++;
        }

        Assert.True(accepted > cases / 100
            && refused > cases / 100, $"{accepted} were read and {refused} refused, so one path was hardly tried.");
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(random.Next(2) == 0 ? Math.Min(64, bytes.Length - 3) : bytes.Length - 3);
            switch (random.Next(4))
            {
                case 0:
                    BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(at & ~1), Extremes[random.Next(Extremes.Length)]);
                    break;
                case 1: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                case 2: bytes[at] = (byte)random.Next(12); break;
                default: bytes[at] = (byte)random.Next(256); break;
            }
        }

        return random.Next(12) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static void ReadRois(byte[] bytes)
    {
        foreach (Roi roi in RoiReader.Read("fuzz", bytes))
        {
            Assert.DoesNotContain(roi.Pixels(new Region(0, 0, 40, 48)), pixel => pixel is not ( >= 0 and < 40, >= 0 and < 48));
        }
    }

    [Fact]
    public void Rois()
    {
        using var archive = new ZipArchive(new MemoryStream(RegionTests.Zip(RegionTests.Speckles(9))));
        byte[][] own = [.. archive.Entries.Select(entry => new BinaryReader(entry.Open()).ReadBytes((int)entry.Length))];

        // Every type, plain and with the sub-pixel and spline options, and room for the points that those claim.
        byte[][] retyped =
        [
            .. from type in Enum.GetValues<RoiType>()
            from options in new byte[] { 0, 1, 128, 129 }
            select (byte[])[.. own[0][..6], (byte)type, .. own[0][7..51], options, .. own[0][52..], .. new byte[64]],
        ];
        Fuzz(Cases, [.. own, .. own, .. retyped], ReadRois);
    }

    [Fact]
    public void RoiSets() => Fuzz(Cases, [RegionTests.Zip(RegionTests.Speckles(3))], ReadRois);

    [Theory]
    [InlineData("run.json")]
    [InlineData("events.csv")]
    public void Results(string file)
    {
        using var temp = new TempFolder();
        ResultWriter.Write(Made.Run(Made.Block(1, 2, 3).With("snr", 4.5), Made.Block(7, 20, 30)), temp["r"], Outputs.Events);
        Fuzz(Cases / 5, [File.ReadAllBytes(temp[$"r/{file}"])], bytes =>
        {
            File.WriteAllBytes(temp[$"r/{file}"], bytes);
            MovieResult result = ResultReader.Read(temp["r"]);
            Assert.All(result.Events, transient => Assert.True(result.Record.Input.Bounds.Contains(transient.Peak)));
        });
    }
}
