namespace AstroBeats.Formats.Tests;

public sealed class SampleTests
{
    [Theory]
    [InlineData("UnsignedInteger", 12, false, "ABC123FFF0", new float[] { 0xABC, 0x123, 0xFFF })]
    [InlineData("UnsignedInteger", 1, false, "A0", new float[] { 1, 0, 1, 0 })]
    [InlineData("SignedInteger", 8, false, "807FFF", new float[] { -128, 127, -1 })]
    [InlineData("SignedInteger", 16, true, "8000FFFE", new float[] { -32768, -2 })]
    [InlineData("UnsignedInteger", 32, false, "00000080", new float[] { 2147483648 })]
    [InlineData("SignedInteger", 32, true, "FFFFFF00", new float[] { -256 })]
    [InlineData("FloatingPoint", 16, false, "00C1", new float[] { -2.5f })]
    [InlineData("FloatingPoint", 32, true, "3FC000007FC00000", new float[] { 1.5f, float.NaN })]
    [InlineData("FloatingPoint", 64, true, "BFF8000000000000", new float[] { -1.5f })]
    public void BytesBecomeTheValuesWorkedOutOnPaper(string kind, int bits, bool bigEndian, string hex, float[] expected)
    {
        float[] values = new float[expected.Length];

        Samples.Convert(new SampleType(Enum.Parse<SampleKind>(kind), bits, bigEndian), Convert.FromHexString(hex), 0, 1, values);

        Assert.Equal(expected, values);
    }

    [Fact]
    public void VectorsAgreeWithOneValueAtATime()
    {
        var random = new Random(1);
        byte[] bytes = new byte[400];
        for (int trial = 0; trial < 2000; trial++)
        {
            random.NextBytes(bytes);
            var type = new SampleType((SampleKind)random.Next(2), 8 << random.Next(2), random.Next(2) == 0);
            int first = random.Next(20);
            int length = random.Next(150);
            float[] together = new float[length + 1];
            float[] apart = new float[length + 1];

            Samples.Convert(type, bytes, first, 1, together.AsSpan(0, length));
            for (int i = 0; i < length; i++)
            {
                Samples.Convert(type, bytes, first + i, 1, apart.AsSpan(i, 1));
            }

            Assert.True(apart.SequenceEqual(together), $"{type} from {first}, {length} long");
        }
    }

    [Fact]
    public void StatisticsLeaveOutWhatIsNotFinite()
    {
        var movie = Movie.FromArray([1, 2, float.NaN, 7, 7, 7, float.NaN, float.PositiveInfinity, float.NaN], 3, 1, 3);

        Assert.Equal(new MovieStatistics(4.8, 1, 7, 3, 4, 2), MovieStatistics.Of(movie, _ => { }, default));
        Assert.Null(MovieStatistics.Of(Movie.FromArray([float.NaN], 1, 1, 1), _ => { }, default).Mean);
    }
}
