namespace AstroBeats.Plugins;

[Stage("Finds and outlines transients with a 3D U-Net that `astrobeats train` made.")]
[Uses<ActionPotentials>]
[Makes<SignalMap>, Makes<Events>]
public sealed class UNet : IStage
{
    internal static readonly Distance DefaultMargin = Distance.Microns(1.6);

    // Events fill a thousandth of a movie. A model that lights this share has learnt nothing, and would exhaust memory.
    private const double MostLitShare = 0.05;
    private const int AlwaysAllowedVoxels = 1 << 20;
    private const double ScaleTolerance = 1.3;

    [Parameter("The model file, such as model.onnx.", IsPath = true)]
    public string Model { get; set; } = "";

    [Parameter(
        "Voxels with a greater probability belong to an event. 0 uses the threshold that training chose.", Min = 0, Max = 1)]
    public float Threshold { get; set; }

    [Parameter("An event's highest probability must reach this. 0 uses the level that training chose.", Min = 0, Max = 1)]
    public float PeakThreshold { get; set; }

    [Parameter("An event is at least this wide and this tall.", Min = 0)]
    public Distance MinWidth { get; set; } = Distance.Pixels(3);

    [Parameter("An event lasts at least this long.", Min = 0)]
    public Duration MinDuration { get; set; } = Duration.Frames(2);

    [Parameter("How far from the neuron's bright pixels to search. Tiles beyond that are skipped.", Min = 0)]
    public Distance Margin { get; set; } = DefaultMargin;

    public void Run(StageContext context)
    {
        using TrainedModel model = Model.Length > 0 ? TrainedModel.Open(Model) : throw new InputException(
            "UNet.Model", "No model is given.", "Make one with `astrobeats train`, and add --set UNet.Model=model.onnx.");
        WarnOfAnotherScale(context, model.Calibration);
        Movie signal = UNetInput.Normalize(context, UNetNormalization.Noise);
        Movie input = model.Normalization == UNetNormalization.Noise ? signal : UNetInput.Normalize(context, model.Normalization);
        var (lit, probabilities) = Light(context, model, input);

        int width = context.Calibration.WholePixels(MinWidth);
        int frames = context.Calibration.WholeFrames(MinDuration);
        var groups = new List<(Voxel[] Voxels, float Probability)>();
        foreach (int[] group in ConnectedComponents.Groups(lit, Adjacency.Corners, context.Cancellation))
        {
            Voxel[] voxels = Array.ConvertAll(group, index => lit[index]);
            Box box = Box.Around(voxels);
            if (box.Frames >= frames && Math.Min(box.Region.Height, box.Region.Width) >= width)
            {
                groups.Add((voxels, group.Max(index => probabilities[index])));
            }
            else
            {
                context.Reject("too small or too brief", box);
            }
        }

        var finder = new PeakFinder(UNetInput.Rise(context), context.Calibration);
        Voxel[] peaks = context.Map(groups, group => finder.Locate(group.Voxels));
        var events = new List<Transient>();
        foreach (var pieces in groups.Zip(peaks).GroupBy(piece => piece.Second, piece => piece.First))
        {
            Voxel[] voxels = [.. pieces.SelectMany(piece => piece.Voxels).Order()];
            float probability = pieces.Max(piece => piece.Probability);
            if (probability < (PeakThreshold > 0 ? PeakThreshold : model.PeakThreshold))
            {
                context.Reject("low probability", Box.Around(voxels));
                continue;
            }

            var detection = new Detection(pieces.Key, signal.Read(Box.Of(pieces.Key))[0], voxels);
            events.Add(Transient.From(detection, voxels).With("probability", probability));
        }

        context.Set(SignalMap.FromMovie(signal));
        context.Set(new Events(Flashes.Exclude(context, events)) { DeclaredColumns = ["strength_sigma", "probability"] });
    }

    private (Voxel[] Voxels, float[] Probabilities) Light(StageContext context, TrainedModel model, Movie input)
    {
        float threshold = Threshold > 0 ? Threshold : model.Threshold;
        var lit = new List<Voxel>();
        var values = new List<float>();
        var inference =
            new TiledInference(input, UNetInput.FindForeground(context, Margin), model.Time, model.Space, model.Predict);
        inference.Scan(context, (frame, probabilities) =>
        {
            for (int pixel = 0; pixel < probabilities.Length; pixel++)
            {
                if (probabilities[pixel] > threshold)
                {
                    lit.Add(new Voxel(frame, pixel / input.Width, pixel % input.Width));
                    values.Add(probabilities[pixel]);
                }
            }

            if (lit.Count > Math.Max(AlwaysAllowedVoxels, MostLitShare * input.Bounds.Volume))
            {
                throw new InputException(
                    Model,
                    "The model marks over 5% of the movie as events.",
                    "Train it for more steps, or raise UNet.Threshold.");
            }
        });
        return ([.. lit], [.. values]);
    }

    private static void WarnOfAnotherScale(StageContext context, Calibration trained)
    {
        static bool Differ(double a, double b) => Math.Max(a / b, b / a) > ScaleTolerance;
        static string Describe(Calibration scale) =>
            FormattableString.Invariant($"{scale.PixelSize:G3} µm pixels at {scale.FrameRate:G3} Hz");
        if (Differ(trained.PixelSize, context.Calibration.PixelSize) || Differ(trained.FrameRate, context.Calibration.FrameRate))
        {
            context.Warn($"The U-Net was trained on {Describe(trained)}, and this movie has {Describe(context.Calibration)}. " +
                "It may miss or split events; train one on movies like this.");
        }
    }
}
