// A recipe with a stage of its own. Its parameter works like any other:
//   astrobeats run MOVIE -r examples/inline-stage.csx --set AwayFromEdge.Margin=3um
#load "default"

Pipeline.InsertBefore<FootprintSegmentation>(new AwayFromEdge());

[Stage("Drops detections that peak near the edge of the field.")]
[Needs<Detections>, Makes<Detections>]
class AwayFromEdge : IStage
{
    [Parameter("Detections closer to the edge than this are dropped.", Min = 0)]
    public Distance Margin { get; set; } = Microns(1.5);

    public void Run(StageContext context)
    {
        Region inner = context.Get<Movie>().Field.Grow(-context.Calibration.WholePixels(Margin, least: 0));
        Detections all = context.Get<Detections>();
        var inside = all.ToLookup(detection => inner.Contains(detection.Peak.Y, detection.Peak.X));
        foreach (Detection dropped in inside[false])
        {
            context.Reject("near the edge", Box.Of(dropped.Peak));
        }

        context.Set(all.With(inside[true]));
    }
}
