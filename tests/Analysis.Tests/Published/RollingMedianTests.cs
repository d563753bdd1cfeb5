using AstroBeats.Imaging;
using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

public class RollingMedianTests
{
    // Each frame holds its own number, and so does each statistic. A place that is reused too soon then shows.
    [Fact]
    public void EveryWantedFrameIsReleasedWithItsOwnKnots()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            int frames = random.Next(1, 130);
            int window = random.Next(3, 52);
            bool overhangs = frames >= 3 * window && random.Next(2) == 0;
            var knots = overhangs ? new Knots(frames, window, window / 2, 1) : new Knots(frames, window, random.Next(1, 60));
            int start = random.Next(frames);
            var wanted = new Box(start, random.Next(1, frames - start + 1), new Region(0, 0, 1, 1));
            var released = new List<int>();

            void Reduce(Scratch held, int first, int count, Scratch statistics)
            {
                foreach (int knot in Enumerable.Range(first, count))
                {
                    Assert.Equal(knots.FramesOf(knot), knots.FramesOf(knot).Select(frame => (int)held[frame][0]));
                    statistics[knot][0] = knot;
                }
            }

            void Release(int frame, ReadOnlySpan<float> pixels, ReadOnlySpan<float> low, ReadOnlySpan<float> high, float part)
            {
                Assert.Equal(frame, pixels[0]);
                Assert.Equal(knots.Around(frame), ((int)low[0], (int)high[0], part));
                released.Add(frame);
            }

            using var rolling = new RollingWindow(knots, wanted, 1, Reduce, Release, together: random.Next(1, 3));
            Box read = knots.Support(wanted);
            for (int frame = read.Start; frame < read.End; frame++)
            {
                rolling.Slot(frame)[0] = frame;
                rolling.Advance(frame);
            }

            Assert.Equal(Enumerable.Range(wanted.Start, wanted.Frames), released);
        }
    }

    [Theory]
    [InlineData(1, 3, false)]
    [InlineData(203, 3, false)]
    [InlineData(203, 1000, false)]
    [InlineData(203, 1000, true)]
    public void PairedMediansMatchSortingInAnyOrderOfCalls(int pixels, int range, bool magnitudes)
    {
        const int Frames = 120;
        var random = new Random(range);
        using var stack = new Scratch(pixels, Frames);
        foreach (ref float value in stack.All)
        {
            value = random.Next(-range, range);
        }

        double Value(int frame, int pixel) => magnitudes ? Math.Abs(stack[frame][pixel]) : stack[frame][pixel];
        IEnumerable<float> Expected(int start) => Enumerable.Range(0, pixels)
            .Select(pixel => (float)Plain.Median(Enumerable.Range(start, 30).Select(frame => Value(frame, pixel))));

        using var medians = new PairedMedian(pixels, magnitudes);
        float[] earlier = new float[pixels];
        float[] later = new float[pixels];
        foreach (int start in new[] { 0, 20, 40, 10, 30, 80, 100 })
        {
            medians.Compute(stack, start, earlier, later);
            Assert.Equal(Expected(start), earlier);
            Assert.Equal(Expected(start + 10), later);
        }
    }
}
