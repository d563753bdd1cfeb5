// Written against 1.0.0. It must compile and run unchanged in every later release.
#load "default.csx"

Pipeline.Get<Dbscan>().Threshold = 4.5f;
Pipeline.Get<Dbscan>().SpaceRadius = Microns(0.5);
Pipeline.Set("Measurement.CameraOffset", "100");
Pipeline.Replace<Rht>(new RegionMask());
Pipeline.Remove<ActionPotentialFinder>();
Pipeline.InsertBefore<SmoothBaseline>(new ActionPotentialFinder { MinSpan = Pixels(10), RiseTime = Seconds(0.3), Coverage = 0.3 });
Pipeline.InsertAfter<Measurement>(new Charge { Scale = 2 });

[Stage("Adds amplitude times duration.")]
[Needs<Events>]
[Makes<Events>]
class Charge : IStage
{
    [Parameter("A factor.", Min = 0)]
    public double Scale { get; set; } = 1;

    public void Run(StageContext context) =>
        context.Set(context.Get<Events>().WithColumn("charge", e => Scale * e["amplitude_dff"] * e["duration_s"]));
}
