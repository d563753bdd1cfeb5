using static System.FormattableString;
using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class ScanImageTests : IDisposable
{
    private const string Common = "SI.hChannels.channelSave = 1\nSI.hRoiManager.scanFrameRate = 30\n";
    private const string Stack = Common + "SI.hStackManager.numSlices = 2\n";
    private const string Fast = Stack + "SI.hFastZ.enable = true\n";
    private const string Version3 = "state.acq.numberOfChannelsSave=1\rstate.acq.frameRate=8\rstate.acq.numberOfFrames=";

    private const string Json = """
        {"SI": {"hChannels": {"channelSave": [
          1,
          2
        ]}, "hRoiManager": {"scanFrameRate": 30}}}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Fast + "SI.hFastZ.useArbitraryZs = true\nSI.hFastZ.userZs = [0 30 60]", 3, new[] { 2, 5, 8, 11 }, 10, true)]
    [InlineData(
        Fast + "SI.hFastZ.useArbitraryZs = false\nSI.hFastZ.userZs = [0 30 60]", 2, new[] { 1, 3, 5, 7, 9, 11 }, 15, false)]
    [InlineData(Fast + "SI.hFastZ.numDiscardFlybackFrames = 2", 2, new[] { 1, 5, 9 }, 7.5, false)]
    [InlineData(Fast + "SI.hStackManager.framesPerSlice = 3", 2, new[] { 1, 3, 5, 7, 9, 11 }, 15, false)]
    [InlineData(
        Stack + "SI.hStackManager.stackMode = 'fast'\nSI.hStackManager.framesPerSlice = 2\n"
        + "SI.hStackManager.numFramesPerVolumeWithFlyback = 6", 2, new[] { 2, 3, 8, 9 }, 30, true)]
    [InlineData(Stack + "SI.hStackManager.framesPerSlice = 1", 2, new[] { 1, 3, 5, 7, 9, 11 }, 15, false)]
    [InlineData(
        Stack + "SI.hStackManager.framesPerSlice = 1\nSI.hRoiManager.scanVolumeRate = 4",
            2, new[] { 1, 3, 5, 7, 9, 11 }, 4, false)]
    [InlineData(Version3 + "12\rstate.acq.numAvgFramesSave=4\rstate.acq.numberOfZSlices=4", 4, new[] { 9, 10, 11 }, 2, true)]
    [InlineData(Version3 + "4\rstate.acq.averaging=1\rstate.acq.numberOfZSlices=4", 4, new[] { 3, 7, 11 }, 0.5, true)]
    [InlineData(Json, 1, new[] { 0, 2, 4, 6, 8, 10 }, 30, true)]
    public void TheSettingsGiveThePlanesAndTheRate(string settings, int planes, int[] lastPlane, double rate, bool wasMisread)
    {
        string path = TiffBuilder.Stack(12, settings).Save(folder["a.tif"]);

        using MovieFile movie = Open(path, new() { Plane = planes - 1 });

        Assert.Equal(planes, movie.Info.Planes);
        Assert.Equal(lastPlane, Corners(path, new() { Plane = planes - 1 }));
        Assert.Equal(rate, movie.Info.FrameRate.Value, 1e-9);
        Assert.Equal(wasMisread, ((SelectedMovie)movie).WasMisread);
    }

    [Fact]
    public void StampsShowTheTimeThatTheMotorTook()
    {
        var tiff = new TiffBuilder();
        for (int page = 0; page < 12; page++)
        {
            tiff.Page(
                page,
                (TiffTag.Description, Invariant($"frameTimestamps_sec = {page * 0.25}\n")),
                (TiffTag.Software, Stack + "SI.hStackManager.framesPerSlice = 1"));
        }

        Assert.Equal(2, Info(tiff.Save(folder["a.tif"])).FrameRate.Value, 1e-9);
    }
}
