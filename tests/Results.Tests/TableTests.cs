using System.Globalization;
using AstroBeats.Formats;

namespace AstroBeats.Results.Tests;

public class TableTests
{
    private static string Text(params object[] row)
    {
        var text = new StringWriter();
        new Table(["a"], [row]).Write(text);
        return text.ToString()[2..^1];
    }

    [Fact]
    public void NumbersAreTheSameInEveryLocale()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = odd;
        Assert.Equal("-1.5,0.1,-3,123456789,0.3333333,1.5E-09,0,,,,true", Text(
            -1.5, 0.1f, -3, 123456789.0, 1 / 3.0, 1.5e-9, -0.0, double.NaN, float.PositiveInfinity, null, true));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+x", "'+x")]
    [InlineData("-x", "'-x")]
    [InlineData(" @x", "' @x")]
    [InlineData("\t=x", "\"'\t=x\"")]
    [InlineData("'=x", "''=x")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("out-of-focus", "out-of-focus")]
    public void TextStaysText(string text, string expected) => Assert.Equal(expected, Text(text));

    [Fact]
    public void AnyTextReadsBack()
    {
        using var temp = new TempFolder();
        var random = new Random(3);
        string[] texts = [.. Enumerable.Range(0, 2000).Select(_ => random.GetString("ab=+-@',;\"\t\n é#", random.Next(6)))];
        new Table(["id", "text"], texts.Select((text, i) => new object[] { i, text })).Save(temp["t.csv"]);
        Assert.Equal(texts, TableRow.ReadAll(temp["t.csv"]).Rows.Select(row => row.Text("text")));
    }

    [Theory]
    [InlineData("\ufeffid,value\r\n1,2.5\r\n,\r\n")]
    [InlineData("id;value\n1;2,5\n")]
    [InlineData("sep=;\nid;value\n1;2,5\n")]
    [InlineData(" ID \t Value\n 1\t2.5 \n")]
    public void ATableSavedByASpreadsheetReadsTheSame(string text)
    {
        using var temp = new TempFolder();
        TableRow row = Assert.Single(TableRow.ReadAll(temp.Write("t.csv", text)).Rows);
        Assert.Equal((1, 2.5), (row.Whole("id"), row.Number("value")));
    }

    [Fact]
    public void AFailedSaveLeavesTheEarlierFile()
    {
        using var temp = new TempFolder();
        string path = temp.Write("t.csv", "earlier");
        var rows = Enumerable.Range(0, 99_999)
            .Select(i => i < 99_998 ? new object[] { i } : throw new IOException("No space left on device : 'x'"));
        var error = Assert.Throws<InputException>(() => new Table(["a"], rows).Save(path));
        Assert.StartsWith($"{path}: It could not be written: No space left on device.", error.Message);
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Equal(["t.csv"], Made.Listing(temp.Path));
    }
}
