using System.Runtime.InteropServices;
using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

/// <summary>The compressions that LibTiff decodes, against libtiff.</summary>
public sealed class CodecTests
{
    /// <summary>TIFFs of three pages. Beside each is a file .f32 with its last colour as libtiff decodes it.</summary>
    public static List<string> WriteAll(TempFolder folder, int height, int width)
    {
        Tools.Require("tiffcp");
        Python(folder, $$"""
            import subprocess, tifffile
            t, y, x = np.ogrid[:3, :{{height}}, :{{width}}]
            grey = (120 + 90 * np.sin(x / 5 + t) * np.cos(y / 7)).astype("u1")
            tifffile.imwrite("grey", grey, photometric="minisblack", metadata=None)
            tifffile.imwrite("colour", np.stack([grey // 2, grey, grey // 3 + 20], axis=-1), photometric="rgb", metadata=None)
            tifffile.imwrite("bits", grey > 120, photometric="minisblack", metadata=None)
            for name, source, options in [
                    ("jpeg-strips", "grey", "-c jpeg -r 16"), ("jpeg-tiles", "grey", "-c jpeg -t -w 16 -l 16 -B -8"),
                    ("jpeg-ycbcr", "colour", "-c jpeg -r 16"), ("jpeg-rgb", "colour", "-c jpeg:r -r 16"),
                    ("g3", "bits", "-c g3:2d -r 8"), ("g4", "bits", "-c g4 -f lsb2msb")]:
                subprocess.run(["tiffcp", *options.split(), source, f"{name}.tif"], check=True)
                subprocess.run(["tiffcp", "-c", "none", "-s", "-L", f"{name}.tif", "plain"], check=True)
                pages = tifffile.imread("plain")
                (pages[..., 2] if source == "colour" else pages).astype("f4").tofile(f"{name}.tif.f32")
            """);
        return [.. Directory.GetFiles(folder.Path, "*.tif").Order()];
    }

    [SkippableFact]
    public void JpegAndFaxPagesAgreeWithLibtiff()
    {
        using var folder = new TempFolder();
        List<string> paths = WriteAll(folder, 43, 50);

        Assert.Equal(6, paths.Count);
        Assert.All(paths, path =>
        {
            bool isColour = path.Contains("ycbcr") || path.Contains("rgb");
            using MovieFile movie = Open(path, new() { Channel = isColour ? 2 : 0 });
            float[] expected = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes($"{path}.f32")).ToArray();
            float[] actual = movie.Read(movie.Bounds);

            // Decoders round differently, and each has its own way to enlarge subsampled colours.
            float tolerance = path.Contains("ycbcr") ? 8 : path.Contains("jpeg") ? 1 : 0;
            Assert.Equal(expected.Length, actual.Length);
            Assert.InRange(expected.Zip(actual, (one, other) => Math.Abs(one - other)).Max(), 0, tolerance);
            Assert.Equal(path.Contains("jpeg"), movie.Info.Warnings.Any(warning => warning.Contains("lossy")));
        });
    }

    [Theory]
    [InlineData(6, "old-style JPEG")]
    [InlineData(34712, "JPEG 2000")]
    [InlineData(34925, "LZMA")]
    public void OtherCompressionsAreRefusedByName(int compression, string name)
    {
        using var folder = new TempFolder();

        Assert.Contains(name, Refusal(new TiffBuilder().Page(0, (TiffTag.Compression, compression)).Save(folder["a.tif"])));
    }
}
