namespace AstroBeats.Formats.Tests;

public sealed class FrameClockTests
{
    private const int Frames = 400;

    public static TheoryData<string, Func<int, double>, double, bool> Clocks => new()
    {
        { "steady", frame => 0.1 * frame, 0.1, false },
        { "a dropped frame in ten", frame => 0.1 * (frame + (frame / 10)), 0.1, true },
        { "a pause", frame => (0.1 * frame) + (frame < 50 ? 0 : 60), 0.1, true },
        { "a slower phase", frame => frame < 250 ? 0.1 * frame : 25 + (0.5 * (frame - 250)), 0.1, true },
        { "late stamps", frame => (0.1 * frame) + (frame % 10 == 5 ? 0.07 : 0), 0.1, false },
        { "Windows' timer", frame => Math.Round(0.018 * frame * 64) / 64, 0.018, false },
        { "whole milliseconds", frame => Math.Round(2.4 * frame) / 1000, 0.0024, false },
    };

    [Theory]
    [MemberData(nameof(Clocks), DisableDiscoveryEnumeration = true)]
    public void TheIntervalIsTheCamerasOwn(string name, Func<int, double> timeOf, double interval, bool slips)
    {
        var clock = new FrameClock([.. Enumerable.Range(0, Frames).Select(timeOf)], intended: null);

        Assert.Equal(1, clock.Interval / interval, 0.002);
        Assert.True(clock.Slips == slips, name);
    }

    [Fact]
    public void FramesLastTheirPhasesIntervalAndPausesAreNotFilmed()
    {
        // Ten frames at 10 Hz, a dropped one, ten more, a pause, and ten at 2 Hz.
        double[] times = [.. Enumerable.Range(0, 30).Select(i => i < 10 ? 0.1 * i : i < 20 ? 0.1 * (i + 1) : 50 + (0.5 * i))];
        var scale = new Calibration(0.2, 10) { FrameTimes = times };

        Assert.Equal((20 * 0.1) + (10 * 0.5), Enumerable.Range(0, 30).Sum(scale.IntervalAt), 1e-9);
        Assert.Equal(1.1, scale.TimeAt(10), 1e-9);
        Assert.Equal(59.9, scale.TimeAt(19.8), 1e-9);
        Assert.Equal(65, scale.TimeAt(30), 1e-9);
    }
}
