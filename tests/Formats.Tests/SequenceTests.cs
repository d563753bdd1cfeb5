using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class SequenceTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // Each file's pixels are its place in the list of names.
    [Theory]
    [InlineData("f10 f2 f1", null, new[] { 2, 1, 0 })]
    [InlineData("f1 f2 f3 ._f1 AVG_f mask", null, new[] { 0, 1, 2 })]
    [InlineData("a_t1_ch1 a_t1_ch2 a_t2_ch1 a_t2_ch2", 1, new[] { 1, 3 })]
    [InlineData("a_t1_ch1 a_t1_ch2 a_t2_ch1 a_t2_ch2", null, new[] { 0, 2 })]
    [InlineData("C1-cell0000 C1-cell0001 C2-cell0000 C2-cell0001", 1, new[] { 2, 3 })]
    [InlineData("img_000_GFP_000 img_000_RFP_000 img_001_GFP_000 img_001_RFP_000", 1, new[] { 1, 3 })]
    [InlineData("ChanA_001_001 ChanA_001_002 ChanB_001_001 ChanB_001_002", 0, new[] { 0, 1 })]
    [InlineData("e_w1GFP_s1_t1 e_w1GFP_s1_t2 e_w2RFP_s1_t1 e_w2RFP_s1_t2", 1, new[] { 2, 3 })]
    [InlineData("e_w1Red_t1 e_w1Red_t2 e_w2Green_t1 e_w2Green_t2", 1, new[] { 2, 3 })]
    [InlineData("m_X2 m m_X3", null, new[] { 1, 0, 2 })]
    [InlineData("f_1_488 f_2_561 f_3_488 f_4_561", 1, new[] { 1, 3 })]
    [InlineData("m_1 m", null, new[] { 1, 0 })]
    [InlineData("n1_at_900 n2_at_950 n3_at_1001", null, new[] { 0, 1, 2 })]
    [InlineData("slice1 slice2 slice3", null, new[] { 0, 1, 2 })]
    public void NamesGiveTheOrderAndTheChannel(string names, int? channel, int[] expected) =>
        Assert.Equal(expected, Corners(Save(names), new() { Channel = channel }));

    [Theory]
    [InlineData("f1 f2 f4 f5", "jump from f2.tif to f4.tif")]
    [InlineData("f1 f2 f3 mask", "Left out, as not named like the other files: mask.tif")]
    [InlineData("t1_c1 t1_c2 t2_c1 t2_c2", "2 channels; reading channel 0")]
    [InlineData("t1_s1 t1_s2 t2_s1 t2_s2", "2 positions; reading position 0")]
    public void WhatIsLeftOutOrMissingIsAWarning(string names, string expected) => AssertWarns(expected, Save(names));

    [Theory]
    [InlineData("red green", "not one numbered series")]
    [InlineData("a1 a2 a3 b1 b2", "not one numbered series")]
    [InlineData("f1 f01 f2", "have the same number")]
    [InlineData("f_1_1 f_1_2 f_2_1 f_2_2", "--axes")]
    [InlineData("f_1_0 f_1_1 f_2_0 f_2_1 f_3_0", "--axes")]
    [InlineData("f_1_0 f_2_1 f_3_0 f_4_1 f_5_0 f_6_1", "--axes")]
    public void NamesThatCouldMixChannelsAreRefused(string names, string expected) =>
        Assert.Contains(expected, Refusal(Save(names)));

    [Theory]
    [InlineData("f_1_1 f_1_2 f_2_1 f_2_2", "TC", 1, new[] { 1, 3 })]
    [InlineData("f_1_1 f_1_2 f_2_1 f_2_2", "CT", 1, new[] { 2, 3 })]
    [InlineData("f_1_1 f_1_2 f_2_1 f_2_2", "T", null, new[] { 0, 1, 2, 3 })]
    [InlineData("f1 f2 f3 f4 f5", "TC2", 1, new[] { 1, 3 })]
    public void AxesSayWhatTheNumbersAre(string names, string axes, int? channel, int[] expected) =>
        Assert.Equal(expected, Corners(Save(names), new() { Axes = axes, Channel = channel }));

    [Theory]
    [InlineData("plane0", "plane1")]
    [InlineData("cell_488", "cell_561")]
    [InlineData("cell_ch1", "cell_ch2")]
    public void StacksOfDifferentPlanesOrChannelsAreNotJoined(string first, string second)
    {
        TiffBuilder.Stack(3).Save(folder[$"{first}.tif"]);
        TiffBuilder.Stack(3, first: 10).Save(folder[$"{second}.tif"]);

        Assert.Equal([0, 1, 2], Corners(folder.Path));
    }

    [Fact]
    public void APatternPicksItsFiles()
    {
        Save("a1 a2 a3 b1 b2");

        Assert.Equal([3, 4], Corners(folder["b?.tif"]));
        Assert.Contains("no files", Refusal(folder["c*.tif"]));
    }

    [Fact]
    public void ChannelsStayApartAcrossChunksThatEndBetweenThem()
    {
        TiffBuilder.Stack(5).Save(folder["part1.tif"]);
        TiffBuilder.Stack(5, first: 5).Save(folder["part2.tif"]);

        Assert.Contains("part1.tif ends part of the way", Refusal(folder.Path, new() { Axes = "TC2", Channel = 0 }));
    }

    [Fact]
    public void AnEmptyOrDifferentFileStopsTheMovie()
    {
        Save("f1 f2 f3 f4");
        File.WriteAllBytes(folder["f3.tif"], []);
        Assert.Matches("f3.tif: The file is empty.*--frames 0:2", Refusal(folder.Path));

        new TiffBuilder().Page(2, (TiffTag.Width, 2)).Save(folder["f3.tif"]);
        Assert.Contains("f1.tif is 4×3 uint8, and f3.tif is 2×3 uint8", Refusal(folder.Path));
        Assert.Equal([0, 1], Corners(folder.Path, new() { EndFrame = 2 }));
    }

    [Fact]
    public void MoreFilesThanStayOpenAreRead()
    {
        Save(string.Join(' ', Enumerable.Range(0, 200).Select(number => $"f{number}")));

        Assert.Equal(Enumerable.Range(0, 200), Corners(folder.Path));
    }

    private string Save(string names)
    {
        foreach (var (index, name) in names.Split(' ').Index())
        {
            TiffBuilder.Stack(1, first: index).Save(folder[$"{name}.tif"]);
        }

        return folder.Path;
    }
}
