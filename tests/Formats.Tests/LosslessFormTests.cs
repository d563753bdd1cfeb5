namespace AstroBeats.Formats.Tests;

public sealed class LosslessFormTests
{
    // The larger frames fill LZW's table of codes several times over; neither size is a whole number of tiles or vectors.
    [SkippableTheory]
    [InlineData(21, 19, 128)]
    [InlineData(83, 101, 4096)]
    public void EveryFormGivesTheSamePixelsAndCalibration(int height, int width, int top)
    {
        using var folder = new TempFolder();
        Movie original = Movies.Random(12, height, width, top);
        List<Form> forms = Form.WriteAll(original, folder.Path);

        Assert.InRange(forms.Count, 80, 200);
        Assert.All(forms, form =>
        {
            using MovieFile kept = Movies.Open(form.Path, form.Selection);
            using MovieFile direct = MovieOpener.OpenSequential(form.Path, form.Selection, Movies.Readers);
            AssertSame(original, kept);
            AssertSame(original, direct);
            if (form.IsCalibrated)
            {
                Assert.Equal(0.25, kept.Info.PixelSize.Value, 1e-6);
                Assert.Equal(20, kept.Info.FrameRate.Value, 1e-3);
            }
            else
            {
                Assert.Null(kept.Info.FrameRate);
            }
        });
    }

    [SkippableFact]
    public void NoFormIsCutShortInSilence()
    {
        using var folder = new TempFolder();
        Movie original = Movies.Random(12, 21, 19, 128);
        Assert.All(Form.WriteAll(original, folder.Path), form =>
        {
            using MovieFile whole = Movies.Open(form.Path, form.Selection);
            string path = File.Exists(form.Path) ? form.Path : whole.Info.Files[^1];
            byte[] bytes = File.ReadAllBytes(path);
            for (int length = bytes.Length - 1; length >= 0; length -= 1 + (bytes.Length / 23))
            {
                File.WriteAllBytes(path, bytes[..length]);
                try
                {
                    // Only metadata or another channel can have been lost, if it opens.
                    using MovieFile cut = Movies.Open(form.Path, form.Selection);
                    AssertSame(original, cut);
                }
                catch (InputException exception)
                {
                    Assert.Matches("truncated|empty|damaged", exception.Message);
                }
            }
        });
    }

    private static void AssertSame(Movie expected, Movie actual)
    {
        Assert.Equal(expected.Bounds, actual.Bounds);
        var random = new Random(1);
        for (int trial = 0; trial < 6; trial++)
        {
            int top = random.Next(expected.Height);
            int left = random.Next(expected.Width);
            var region = new Region(top, left, 1 + random.Next(expected.Height - top), 1 + random.Next(expected.Width - left));
            var box = new Box(random.Next(expected.Frames - 1), 2, region);
            Assert.True(expected.Read(box).AsSpan().SequenceEqual(actual.Read(box)), $"{box} differs.");
        }

        Assert.True(expected.Read(expected.Bounds).AsSpan().SequenceEqual(actual.Read(actual.Bounds)), "The pixels differ.");
    }
}
