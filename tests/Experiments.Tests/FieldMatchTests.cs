using AstroBeats.Simulator;
using static AstroBeats.Experiments.Tests.MadeFilms;

namespace AstroBeats.Experiments.Tests;

public class FieldMatchTests
{
    private static readonly Grid Pixels = new(Side, Side, PixelSize);

    [Fact]
    public void A_shift_and_a_small_turn_are_found_to_half_a_pixel()
    {
        var random = new Random(1);
        for (int seed = 0; seed < 8; seed++)
        {
            Mounting truth = Moved(random.Between(-28, 28), random.Between(-28, 28), random.Between(-8, 8));
            var match = FieldMatch.Find(new(Picture(seed), Pixels), new(Picture(seed, truth, brightness: 150), Pixels));
            Assert.Null(match.Refusal);
            var (y, x) = Pixels.PixelOf(match.Pose.Apply(Pixels.PlaceOf(30, 130)));
            Assert.InRange(truth.Apply(new Place(30, 130)).DistanceTo(new Place(y, x)), 0, 0.5);
        }
    }

    [Fact]
    public void A_field_with_larger_pixels_is_matched_in_microns()
    {
        FieldImage coarse = new FieldImage(Picture(3, Moved(10, -5, 0)), Pixels).Binned(3 * PixelSize);
        var match = FieldMatch.Find(new(Picture(3), Pixels), coarse);
        Assert.Null(match.Refusal);
        Assert.InRange(match.Pose.Apply(default).DistanceTo(new Point(10 * PixelSize, -5 * PixelSize)), 0, 0.1);
    }

    [Fact]
    public void Other_neurons_are_refused() => Assert.All(Enumerable.Range(1, 10), seed =>
        Assert.NotNull(FieldMatch.Find(new(Picture(seed), Pixels), new(Picture(seed + 1, Moved(0, 0, 0)), Pixels)).Refusal));

    [Fact]
    public void A_plain_straight_dendrite_fixes_no_position()
    {
        FieldImage Line(int row) => new(
            [.. Enumerable.Range(0, Side * Side).Select(pixel => MathF.Exp(-MathF.Pow(((pixel / Side) - row) / 4f, 2)))], Pixels);
        Assert.Contains("too little detail", FieldMatch.Find(Line(80), Line(70)).Refusal);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 300)]
    [InlineData(64, 64)]
    public void An_empty_field_of_any_size_is_refused(int height, int width)
    {
        var blank = new FieldImage(new float[height * width], new Grid(height, width, PixelSize));
        Assert.NotNull(FieldMatch.Find(blank, blank).Refusal);
    }
}
