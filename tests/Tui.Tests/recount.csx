// Events at places that the test knows, blind time of each sort, and the shipped stages for regions and measurements.
Pipeline.Add(new RegionMask());
Pipeline.Add(new Given());
Pipeline.Add(new KeepInMask());
Pipeline.Add(new ApertureSegmentation());
Pipeline.Add(new Measurement());
Pipeline.Add(new KeepLate());

[Makes<Detections>, Makes<ActionPotentials>, Makes<Artefacts>]
class Given : IStage
{
    [Parameter("Each peak as frame, row and column, with semicolons between the peaks.")]
    public string Peaks { get; set; } = "";

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        var peaks =
            Peaks.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(text => Array.ConvertAll(text.Split(' '), int.Parse));
        context.Set(new Detections(peaks.Select(at => new Detection(
            new Voxel(at[0], at[1], at[2]), 10,
            new[] { new Voxel(at[0], at[1] - 2, at[2] - 2), new Voxel(at[0], at[1] + 2, at[2] + 2) }))));
        bool[] left = [.. Enumerable.Range(0, movie.Field.Area).Select(pixel => pixel % movie.Width < 20)];
        context.Set(
            new ActionPotentials([new ActionPotential(3, 2, 9, 1) { Cell = new DendriteMask(left, movie.Height, movie.Width) }]));
        context.Set(new Artefacts([new Artefact("closed shutter", new Box(0, 4, movie.Field), Treatment.LeftOut)]));
    }
}

[Needs<Events>, Makes<Events>]
class KeepLate : IStage
{
    [Parameter("Events before this frame are dropped.")]
    public int First { get; set; }

    public void Run(StageContext context)
    {
        Events events = context.Get<Events>();
        context.Set(events.With(events.Where(transient => transient.Peak.Frame >= First)));
        context.AddFile("count.txt", (stream, final) => stream.Write(Encoding.ASCII.GetBytes($"{final.Count}")));
    }
}
