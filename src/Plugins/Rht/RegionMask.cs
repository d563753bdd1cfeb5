namespace AstroBeats.Plugins;

[Stage("Takes the dendrite mask from your own region, in place of the Rolling Hough Transform.")]
[Makes<DendriteMask>]
public sealed class RegionMask : IStage
{
    [Parameter("An ImageJ .roi, a RoiSet.zip or a mask image. Empty means the whole field.", IsPath = true)]
    public string File { get; set; } = "";

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        context.Set(string.IsNullOrWhiteSpace(File)
            ? new DendriteMask([.. Enumerable.Repeat(true, movie.Field.Area)], movie.Height, movie.Width)
            : context.ReadMask(File));
    }
}
