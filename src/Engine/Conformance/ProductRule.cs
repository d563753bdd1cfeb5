using AstroBeats.Imaging;

namespace AstroBeats.Engine;

/// <summary>
/// The stage makes sound products as declared, with and without its optional inputs, and from a binned map too.
/// </summary>
internal static class ProductRule
{
    public static string? Failure(StageTrial trial)
    {
        StageDescriptor stage = trial.Descriptor;
        string? Try(string setting, Scene scene, IEnumerable<Type> without) => Conformance.Attempt(() =>
        {
            Dictionary<Type, object> inputs = trial.Inputs(scene);
            without.Except([typeof(Movie), .. stage.Needs]).ToList().ForEach(product => inputs.Remove(product));
            return Flaw(trial.Run(inputs, 2, CancellationToken.None));
        }) is { } failure ? setting + failure : null;

        return Try("", Scene.Typical, [])
            ?? (stage.Uses.Count > 0 ? Try("Without the products that it only uses: ", Scene.Typical, stage.Uses) : null)
            ?? (
                stage.Needs.Concat(stage.Uses).Any(product => product == typeof(SignalMap) || product == typeof(Detections))
                    ? Try("With a signal map of 2×2 pixels a cell: ", Scene.Typical with { Binning = 2 }, [])
                    : null);
    }

    /// <summary>What is wrong with the outputs, beyond the missing and ill-fitting ones that any run refuses.</summary>
    public static string? Flaw(StageExecution execution) => execution.Outputs
        .Select(output => Flaw(output.Value) is { } flaw ? $"Its {output.Key.Name} {flaw}" : null)
        .FirstOrDefault(flaw => flaw is not null);

    private static string? Flaw(object product) => product switch
    {
        FrameSource source => Flaw(source),
        Detections detections when detections.Any(detection => detection.Cells.IsEmpty) => "include one without voxels.",
        Detections detections when detections.Any(detection => !float.IsFinite(detection.Strength)) =>
            "include a strength that is not finite.",
        Events events when events.Any(transient => transient.Voxels.IsEmpty) => "include one without voxels.",
        Drift drift when drift.Any(shift => !double.IsFinite(shift.Y + shift.X)) => "includes a shift that is not finite.",
        _ => null,
    };

    private static string? Flaw(FrameSource source)
    {
        if (source.Bounds.Volume == 0)
        {
            return null;
        }

        float[] whole = source.Read(source.Bounds);
        if (!Array.TrueForAll(whole, float.IsFinite))
        {
            return "has values that are not finite. Guard each division by a noise or a brightness that may be 0.";
        }

        var frames = source.Frames;
        var height = source.Height;
        var width = source.Width;
        Region[] regions =
            [new(0, 0, 1, 1), new(height / 3, width / 4, (height + 1) / 2, (width + 1) / 2), new(height - 1, 0, 1, width)];
        int[] starts = [frames - 1, frames / 2, 0, frames / 3];
        bool differs = false;
        void Compare(int frame, Region region, ReadOnlySpan<float> pixels)
        {
            float[] expected = new float[region.Area];
            Tiles.Crop(whole.AsSpan(frame * source.Field.Area), source.Field, region, expected);
            if (!pixels.SequenceEqual(expected))
            {
                differs = true;
            }
        }

        ParallelLoop.For(starts.Length * regions.Length, 3, index =>
        {
            var start = starts[index / regions.Length];
            var region = regions[index % regions.Length];
            float[] single = new float[region.Area];
            source.Read(start, region, single);
            Compare(start, region, single);
            source.Scan(new Box(start, Math.Min(5, frames - start), region), (frame, pixels) => Compare(frame, region, pixels));
        }, null, CancellationToken.None);
        return differs ? "gives other values when parts are read, from several threads, than when it is read whole." : null;
    }
}
