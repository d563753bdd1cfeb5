namespace AstroBeats.Plugins;

[Stage("Leaves out what holds no image: blank borders, saturated areas, and frames with a closed shutter.")]
[Uses<Artefacts>]
[Makes<Movie>]
[Makes<Artefacts>]
public sealed class BlankRemoval : IStage
{
    [Parameter("A frame is blank when its contrast drops at once below this share of the usual. 0 keeps all.", Min = 0, Max = 1)]
    public float MinContrast { get; set; } = 0.1f;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        List<Artefact> artefacts = [.. context.Find<Artefacts>() ?? new([])];
        if (BlankBorders.Find(context, movie) is { } borders)
        {
            int gap = context.Calibration.WholeFrames(Margins.ShortestView);
            artefacts.AddRange(Margins.Describe("blank border", movie.Field, borders.ByFrame, gap));
            movie = borders;
        }

        if (BlankAreas.Find(context, movie) is { } areas)
        {
            artefacts.AddRange(areas.Describe());
            movie = areas;
        }

        if (BlankFrames.Find(context, movie, MinContrast) is [_, ..] frames)
        {
            artefacts.AddRange(frames);
            var blind = new BlindSpots(movie, new Artefacts(artefacts));
            movie = new BridgedMovie(movie, frame => !blind.HidesFrame(frame));
        }

        context.Set(movie);
        context.Set(new Artefacts(artefacts));
    }
}
