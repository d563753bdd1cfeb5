using System.Text;
using AstroBeats.Formats;

namespace AstroBeats.Evaluation.Tests;

public sealed class TruthTableTests : IDisposable
{
    internal static readonly InputRecord Input = new("m.tif", "", "TIFF", "uint16", 2000, 100, 200, new MovieSelection());

    private static readonly (double, double, double)[] Expected = [(9, 20.5, 30), (1233, 40, 150.25)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("frame,y,x\n9,20.5,30\n1233,40,150.25\n")]
    [InlineData("X, Y, FRAME\r\n30, 20.5, 9\r\n\r\n,,\r\n150.25, 40, 1233")]
    [InlineData("Cell \"4, day 2\n\nFrame;Y (px);X (px);\r9;20,5;30;\r1.233;40;150,25;\r")]
    [InlineData("sep=,\n\"frame\",\"y\",\"x\"\n\"9\",\"20,5\",\"30\"\n\"1 233\",\"40\",\"150,25\"\n")]
    [InlineData(",frame,y,x\n0,9.0,20.5,３０\n1,\"1,233\",4e1,150.25\n")]
    [InlineData(" ,X,Y,Slice\n1,30.000,20.500,10\n2,150.250,40.000,1234\n")]
    [InlineData(" \tArea\tMean\tMin\tMax\tX\tY\tSlice\n1\t0\t9\t9\t9\t30\t20,500\t10\n2\t0\t9\t9\t9\t150,250\t40\t1234\n")]
    [InlineData(" ,X,Y,Ch,Slice,Frame\n1,30,20.5,1,1,10\n2,150.25,40,1,1,1234\n")]
    [InlineData(" ,X,Y,Slice,Frame\n1,30,20.5,10,1\n2,150.25,40,1234,1\n")]
    [InlineData(" ,X,Y,Frame\n1,30,20.5,10\n2,150.25,40,1234\n")]
    [InlineData("X (µm),Y (µm),Slice\n15,10.25,10\n75.125,20,1234\n")]
    public void Every_spelling_gives_the_same_events(string text)
    {
        GroundTruth truth = Read(text);
        Assert.Equal(Expected, Positions(truth));
        Assert.Empty(truth.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Every_encoding_gives_the_same_events(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        const string Text = "Expérience 3\nX (µm);Y (µm);Slice\n15;10,25;10\n75,125;20;1234\n";
        File.WriteAllBytes(folder["t.csv"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);
        Assert.Equal(Expected, Positions(TruthReader.Read(folder["t.csv"], new TruthContext(Input, 0.5))));
    }

    [Fact]
    public void Skipped_rows_are_counted_with_their_reasons_and_lines()
    {
        GroundTruth truth =
            Read("title\n ,Label,X,Y,Slice\n1,,130,20,10\n2,,NaN,NaN,NaN\n3,,5,5,2001\n4,,201,5,3\n5,Mean,50,50,7\n6,,1,x,2\n");
        Assert.Equal([(9, 20, 130)], Positions(truth));
        Assert.Equal(5, truth.Skipped);
        Assert.EndsWith(
            "skipped 5 of 6 rows: 2 without a number for the position (line 4, line 8); " +
            "1 past the last frame analysed (line 5); " +
            "1 outside the image (line 6); 1 summarising the others (line 7).",
            Assert.Single(truth.Warnings));
    }

    [Theory]
    [InlineData("", "It is empty")]
    [InlineData("9,20,30\n", "No line names the columns")]
    [InlineData("frame,y,x\n9,20,5,30,25\n", "Line 2 has 5 cells")]
    [InlineData("frame;y;x\n1.233;20;30\n", "may be about 1 or 1233")]
    [InlineData("frame,y,x,X\n1,2,3,4\n", "two different columns")]
    [InlineData("frame,y,x\n5000,2,3\n", "None of its rows gives an event")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void What_cannot_be_read_for_sure_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("X,Y,Slice\n10,10,1\n90,40,2\n50,3,3\n", "--truth-in-microns")]
    [InlineData("frame,y,x\n1,2,150\n1,2,150\n", "repeat another's position")]
    [InlineData("frame,y,x,snr\n1,2,150,high\n", "'high' on line 2")]
    [InlineData("frame,y,x,Class\n1,2,150,Out of focus\n9,2,150,synaptc\n", "out-of-focus: synaptc.")]
    public void What_looks_like_a_mistake_is_pointed_out(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(text).Warnings));

    [Theory]
    [InlineData("frame,y,x\n50,1,1\n109,2,150\n")]
    [InlineData("frame,y,x,file_frame\n9,2,150,109\n")]
    [InlineData("frame,y,x,kind,review\n9,2,150,synaptic,accepted\n")]
    public void Frames_follow_a_run_that_started_late(string text)
    {
        var context = new TruthContext(Input with { Selection = new MovieSelection { FirstFrame = 100 } });
        Assert.Equal([(9, 2, 150)], Positions(TruthReader.Read(folder.Write("t.csv", text), context)));
    }

    [Fact]
    public void A_table_of_movies_is_relative_to_itself()
    {
        string[] files = [folder.Write("a/m.tif", ""), folder.Write("b/m.tif", ""), folder.Write("b/marks.csv", "")];
        ListedMovie[] Listed(string rows) => new MovieTable(folder.Write("t.csv", "My study\nFile;Truth\n" + rows)).Annotated();
        Assert.Equal(
            [(files[0], "a_m", null), (files[1], "b_m", files[2])],
            Listed("a/m.tif;\nb\\m.tif;b/marks.csv").Select(movie => (movie.Path, movie.Name, movie.Truth)));
        Assert.Contains("more than once", Assert.Throws<InputException>(() => Listed("a/m.tif\nb/../a/m.tif")).Message);
    }

    internal static IEnumerable<(double, double, double)> Positions(GroundTruth truth) =>
        truth.Events.Select(e => (e.Frame, e.Y, e.X));

    private GroundTruth Read(string text) => TruthReader.Read(folder.Write("t.csv", text), new TruthContext(Input, 0.5));
}
