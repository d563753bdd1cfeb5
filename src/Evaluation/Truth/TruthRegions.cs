namespace AstroBeats.Evaluation;

/// <summary>Events from ImageJ ROIs: one for each point, and one with its outline for each area.</summary>
internal static class TruthRegions
{
    public static GroundTruth Read(string path, TruthContext context)
    {
        const string Unplaced = "not tied to a slice";
        var collector = new TruthCollector(path, context, "ROIs and points");
        var (rois, warning) = StackPlaces.ToFrames(RoiReader.Read(path), context);
        foreach (Roi roi in rois)
        {
            if (roi.IsPoints)
            {
                foreach (var (index, point) in roi.Points.Index())
                {
                    string name = roi.Points.Count == 1 ? roi.Name : $"{roi.Name}:{index + 1}";
                    if ((point.Frame ?? roi.Frame) is { } frame)
                    {
                        collector.Add(new TrueEvent(name, frame, point.Y, point.X), name);
                    }
                    else
                    {
                        collector.Skip(Unplaced, name);
                    }
                }
            }
            else if (ToShape(roi, context) is { } shape)
            {
                collector.Add(shape.ToEvent(), roi.Name);
            }
            else
            {
                collector.Skip(roi.Frame is null ? Unplaced : "with no pixel in the image", roi.Name);
            }
        }

        return collector.Finish("ImageJ ROIs").Warn(warning is null ? [] : [$"{path}: {warning}"]);
    }

    /// <summary>The areas of a file that lie on a frame.</summary>
    public static IEnumerable<Shape> ShapesIn(string path, TruthContext context) =>
        StackPlaces.ToFrames(RoiReader.Read(path), context).Rois.Select(roi => ToShape(roi, context)).OfType<Shape>();

    /// <summary>Null for points, and for an area that is on no slice or outside the image.</summary>
    public static Shape? ToShape(Roi roi, TruthContext context) =>
        roi is { IsPoints: false, Frame: int frame }
        && roi.Pixels(context.Field).Select(pixel => new Voxel(frame, pixel.Y, pixel.X)).ToArray() is { Length: > 0 } voxels
            ? new Shape(roi.Name, voxels)
            : null;
}
