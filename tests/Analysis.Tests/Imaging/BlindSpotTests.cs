using AstroBeats.Imaging;

namespace AstroBeats.Analysis.Tests;

/// <summary>The indexes of boxes and margins, against plain searches.</summary>
public class BlindSpotTests
{
    private static readonly Movie Blank = Harness.Draw(40, 70, 90, (_, _, _) => 0);

    [Fact]
    public void TheIndexFindsEachOverlappingBoxOnce()
    {
        var random = new Random(1);
        Box[] boxes = [.. Enumerable.Range(0, 300).Select(_ => AnyBox(random))];
        var index = new BoxIndex(boxes);
        foreach (Box box in Enumerable.Range(0, 100).Select(_ => AnyBox(random)))
        {
            var expected = Enumerable.Range(0, boxes.Length).Where(i => boxes[i].Intersect(box).Volume > 0);
            Assert.Equal(expected, index.Overlapping(box).Order());
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ACellIsClearedWhenAnyOfItsPixelsIsLeftOut(int binning)
    {
        var random = new Random(binning);
        Box[] boxes =
        [
            .. Enumerable.Range(0, 12).Select(_ => AnyBox(random)),
            new Box(7, 2, Blank.Field),
            Blank.Bounds with { Region = new Region(0, 85, 70, 5) },
        ];
        var blind = new BlindSpots(Blank, new Artefacts(boxes.Select(box => new Artefact("test", box, Treatment.LeftOut))));
        var cells = new Region(0, 0, Blank.Height / binning, Blank.Width / binning);
        for (int frame = 0; frame < Blank.Frames; frame++)
        {
            float[] seen = blind.InView(binning);
            blind.Clear(frame, cells, binning, seen);
            Box Pixels(int i) =>
                new(frame, 1, new Region(i / cells.Width * binning, i % cells.Width * binning, binning, binning));
            Assert.Equal(seen.Select((_, i) => boxes.Any(box => box.Intersect(Pixels(i)).Volume > 0) ? 0f : 1), seen);

            var voxel = new Voxel(frame, random.Next(Blank.Height), random.Next(Blank.Width));
            Assert.Equal(boxes.Any(box => box.Contains(voxel)), blind.Hides(voxel));
        }
    }

    [Fact]
    public void MarginsAreLeftOutWhenTheyOccurOrAlwaysIfTheyAreFrequent()
    {
        Margins[] frames = [.. Enumerable.Range(0, 40).Select(t => new Margins(t % 2 * 2, 0, t is 5 or 7 or 30 ? 4 : 0, 0))];
        Box[] expected =
        [
            new(0, 40, new Region(0, 0, 2, 90)),
            new(5, 3, new Region(0, 0, 70, 4)),
            new(30, 1, new Region(0, 0, 70, 4)),
        ];
        Assert.Equal(expected, Margins.Describe("test", Blank.Field, frames, gap: 3).Select(artefact => artefact.Where));
    }

    private static Box AnyBox(Random random) =>
        new(random.Next(-5, 40), random.Next(1, 20),
            new(random.Next(-9, 70), random.Next(-9, 90), random.Next(1, 50), random.Next(1, 50)));
}
