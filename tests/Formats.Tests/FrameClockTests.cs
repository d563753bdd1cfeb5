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
}
