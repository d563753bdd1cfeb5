using AstroBeats.Engine;
using AstroBeats.Reports;

namespace AstroBeats.Evaluation;

/// <summary>
/// The paper's volume and brightness at any position, from one signal map whichever recipe found or missed the event.
/// </summary>
/// <param name="paper">The published pipeline. Its stages that find and outline events are left out.</param>
internal sealed class Yardstick(Pipeline paper)
{
    /// <summary>The positions that are far enough from the movie's edges to be measured.</summary>
    public Dictionary<Voxel, EventPoint> Measure(Recording recording, IEnumerable<Voxel> positions, StudyContext study)
    {
        Pipeline measuring = paper.Clone();
        measuring.Stages.RemoveAll(
            stage => StageDescriptor.Of(stage) is var does && does.Makes.Concat(does.Needs).Contains(typeof(Detections)));
        var marks = new Events(
            positions.Distinct().Where(recording.Movie.Bounds.Contains).Select(at => new Transient(at, new[] { at })));
        return new Runner(recording, study.Threads).Execute(measuring, null, study.Cancellation, marks).Result.Events
            .Select(mark => (mark.Peak, Point: new EventPoint(mark["volume_voxels"], mark["brightness_max_sigma"])))
            .Where(mark => double.IsFinite(mark.Point.Volume + mark.Point.Brightness))
            .ToDictionary();
    }
}
