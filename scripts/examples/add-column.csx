// A recipe that adds a column to events.csv.
//   astrobeats run MOVIE -r examples/add-column.csx
#load "default"

Pipeline.Add(new DistanceFromCentre());

[Stage("Measures how far each event is from the centre of the field.")]
[Needs<Events>, Makes<Events>]
class DistanceFromCentre : IStage
{
    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        double y = (movie.Height - 1) / 2.0, x = (movie.Width - 1) / 2.0;
        context.Set(context.Get<Events>().WithColumn(
            "from_centre_um", e => double.Hypot(e.Peak.Y - y, e.Peak.X - x) * context.Calibration.PixelSize));
    }
}
