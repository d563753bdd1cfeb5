namespace AstroBeats.Tui.Tests;

public sealed class ObstacleTests : IDisposable
{
    private const string Recipe = """
        [Makes<Artefacts>, Makes<ActionPotentials>, Makes<Events>]
        class Own : IStage
        {
            public void Run(StageContext context)
            {
                Movie movie = context.Get<Movie>();
                bool[] left = Enumerable.Range(0, movie.Field.Area).Select(pixel => pixel % movie.Width < 10).ToArray();
                var at = new Voxel(2, 20, 20);
                context.Set(new Events([new Transient(at, new[] { at }).With("saturated", 1)]));
                context.Set(new ActionPotentials([new(21, 20, 25, 0.3) { Cell = new(left, movie.Height, movie.Width) }]));
                context.Set(new Artefacts(
                [
                    new("bubble", new Box(8, 4, new Region(0, 0, 10, 10)), Treatment.LeftOut),
                    new("ripple", new Box(14, 1, movie.Field), Treatment.Corrected),
                ]));
            }
        }

        Pipeline.Add(new Own());
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheConsoleNamesWhatHidesASpotAndWhichEventsSaturate()
    {
        using var sitting = new Sitting(folder, Movies.Write(folder), folder.Write("own.csx", Recipe));
        var findings = sitting.Session.Findings;
        string Reason(int frame, int y, int x) =>
            SpotProbe.At(findings.Run, findings.Pipeline, new Voxel(frame, y, x), 1).Reason;
        Assert.Equal("No event: this was left out (bubble, frames 8 to 11).", Reason(9, 5, 5));
        Assert.Equal("No event: an action potential lights this cell on frames 20 to 25.", Reason(22, 5, 5));
        Assert.EndsWith("Found here and corrected: ripple, frame 14.", Reason(14, 5, 5));
        Assert.Equal("No event, and no stage reported a candidate here.", Reason(9, 5, 15));
        Assert.Equal(Reason(9, 5, 15), Reason(22, 5, 15));
        sitting.Press("2").Shows("Saturated: its amplitude");
    }
}
