using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class AxesTests : IDisposable
{
    private const string Hyperstack = "ImageJ=1.54\nimages=12\nchannels=2\nslices=2\nframes=3";
    private const string ScanImage = "SI.hChannels.channelSave = [1 2]\nSI.hStackManager.numSlices = 2\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Hyperstack, null, null, null, new[] { 0, 4, 8 })]
    [InlineData(Hyperstack, null, 1, 1, new[] { 3, 7, 11 })]
    [InlineData(Hyperstack + "\norder=tzc", null, 1, 0, new[] { 6, 7, 8 })]
    [InlineData(Hyperstack, "ZTC", 1, 2, new[] { 9, 11 })]
    [InlineData(Hyperstack, "tc2", 1, null, new[] { 1, 3, 5, 7, 9, 11 })]
    [InlineData(null, "C=3, T", 2, null, new[] { 8, 9, 10, 11 })]
    [InlineData(null, "TZ3C2YX", 0, 2, new[] { 4, 10 })]
    [InlineData(null, "TC5", 2, null, new[] { 2, 7 })]
    [InlineData("ImageJ=1.54\nimages=12\nchannels=3\nslices=4", null, 2, null, new[] { 2, 5, 8, 11 })]
    [InlineData("state.acq.numberOfChannelsSave=3\rstate.acq.frameRate=8", null, 1, null, new[] { 1, 4, 7, 10 })]
    [InlineData("scanimage.SI4.channelsSave = 1:4", null, 3, null, new[] { 3, 7, 11 })]
    [InlineData(ScanImage + "SI.hStackManager.framesPerSlice = 3", null, 1, 1, new[] { 7, 9, 11 })]
    [InlineData(ScanImage + "SI.hStackManager.enable = false", null, 0, 0, new[] { 0, 2, 4, 6, 8, 10 })]
    public void TheChosenPagesAreTheFrames(string? description, string? axes, int? channel, int? plane, int[] expected) =>
        Assert.Equal(expected, Corners(Stack(12, description), new() { Axes = axes, Channel = channel, Plane = plane }));

    [Theory]
    [InlineData(Hyperstack, "2 channels; reading channel 0. Choose with --channel")]
    [InlineData(Hyperstack, "2 planes; reading plane 0. Choose with --plane")]
    [InlineData("ImageJ=1.54\nimages=12\nchannels=12", "reading the 12 channels as frames")]
    [InlineData("ImageJ=1.54\nimages=40\nframes=40", "holds 12 pages, but the ImageJ header lists 40 frames")]
    [InlineData("ImageJ=1.54\nimages=5\nframes=5", "holds 12 pages, but the ImageJ header lists 5 frames")]
    public void WhatWasAssumedIsAWarning(string description, string expected) => AssertWarns(expected, Stack(12, description));

    [Fact]
    public void NothingIsWarnedOfOnceEverythingIsChosen() =>
        Assert.Empty(Info(Stack(12, Hyperstack), new() { Channel = 0, Plane = 1 }).Warnings);

    [Theory]
    [InlineData("{\"shape\": [6, 2, 3, 4]}")]
    [InlineData("{\"shape\": [2, 3, 4]}")]
    [InlineData("ImageJ=1.54\nimages=24\nchannels=2\nframes=12")]
    [InlineData("<?xml version=\"1.0\"?><OME><Image><Pixels SizeC=\"2\"")]
    public void AmbiguousAxesAreRefusedUntilTheyAreNamed(string description)
    {
        string path = Stack(12, description);

        Assert.Contains("--axes", Refusal(path));
        Assert.Equal([0, 2, 4, 6, 8, 10], Corners(path, new() { Axes = "TC2" }));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("TT", "not a list")]
    [InlineData("TQ", "not a list")]
    [InlineData("TC0", "not a list")]
    [InlineData("TC=", "not a list")]
    [InlineData("TC99999999999", "not a list")]
    [InlineData("TC", "size of every axis but one")]
    [InlineData("C5T", "does not fit")]
    [InlineData("T5C2", "does not fit")]
    [InlineData("YXT", "Put YX last")]
    public void WrongAxesAreExplained(string axes, string expected) =>
        Assert.Contains(expected, Refusal(Stack(12, null), new() { Axes = axes }));

    [Fact]
    public void AChoiceThatTheFileLacksNamesTheRange()
    {
        string path = Stack(12, Hyperstack);

        Assert.Contains("Use --channel 0 to 1", Refusal(path, new() { Channel = 2 }));
        Assert.Contains("one position", Refusal(path, new() { Position = 1 }));
        Assert.Contains("within 0:3", Refusal(path, new() { EndFrame = 4 }));
        Assert.Contains("within 0:3", Refusal(path, new() { FirstFrame = 3 }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ChannelsThatNoMetadataMentionsAreNoticed(int channels)
    {
        var tiff = new TiffBuilder();
        var random = new Random(1);
        for (int page = 0; page < 24; page++)
        {
            tiff.Page(100 + (30 * (page % channels)) + random.Next(5));
        }

        IReadOnlyList<string> warnings = Info(tiff.Save(folder["movie.tif"])).Warnings;

        Assert.Equal(channels > 1 ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains($"--axes TC{channels}", warning));
    }

    private string Stack(int pages, string description) => TiffBuilder.Stack(pages, description).Save(folder["movie.tif"]);
}
