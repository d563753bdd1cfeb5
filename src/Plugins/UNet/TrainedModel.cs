using System.Globalization;
using Microsoft.ML.OnnxRuntime;

namespace AstroBeats.Plugins;

/// <summary>A model file from <c>astrobeats train</c>: the network, and in its metadata all that is needed to run it.</summary>
internal sealed class TrainedModel : IDisposable
{
    private const string Format = "1";
    private const string Remedy = "Give a model that `astrobeats train` wrote.";
    private const int LargestTile = 1024;

    private readonly InferenceSession session;
    private readonly Dictionary<string, string> metadata;
    private readonly string path;

    private TrainedModel(string path, InferenceSession session)
    {
        this.path = path;
        this.session = session;
        metadata = session.ModelMetadata.CustomMetadataMap;
        if (Text("format") != Format)
        {
            throw new InputException(
                path,
                $"Its format is version {Text("format")}, and this plugin reads {Format}.",
                "Update the plugin, or train again.");
        }

        Normalization = Text("normalization") switch
        {
            "published" => UNetNormalization.Published,
            "noise" => UNetNormalization.Noise,
            _ => throw Damaged("normalization"),
        };
        Threshold = (float)Number("threshold", 0, 1);
        PeakThreshold = (float)Number("peak_threshold", 0, 1);
        Calibration = new Calibration(Number("pixel_size_um", 0, double.MaxValue), Number("frame_rate_hz", 0, double.MaxValue));
        Time = Axis("frames");
        Space = Axis("pixels");
    }

    public UNetNormalization Normalization { get; }

    public float Threshold { get; }

    public float PeakThreshold { get; }

    /// <summary>The scale of the movies that it was trained on.</summary>
    public Calibration Calibration { get; }

    public TileAxis Time { get; }

    public TileAxis Space { get; }

    public static TrainedModel Open(string path)
    {
        InferenceSession? session = null;
        try
        {
            byte[] bytes = File.Exists(path)
                ? File.ReadAllBytes(path)
                : throw new InputException(path, "There is no such file.", Remedy);
            session = OnnxRuntime.Open(bytes);
            var model = new TrainedModel(path, session);
            session = null;
            return model;
        }
        catch (OnnxRuntimeException exception)
        {
            throw new InputException(path, "It is not an ONNX model, or it is damaged.", Remedy, exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be read: {exception.Message}", "Check its permissions.", exception);
        }
        finally
        {
            session?.Dispose();
        }
    }

    /// <summary>
    /// Fills <paramref name="probabilities"/> for the normalised voxels of a box. It may be called from any thread.
    /// </summary>
    public void Predict(Box box, float[] voxels, float[] probabilities)
    {
        long[] shape = [1, 1, box.Frames, box.Region.Height, box.Region.Width];
        using var input = OrtValue.CreateTensorValueFromMemory(voxels, shape);
        using var output = OrtValue.CreateTensorValueFromMemory(probabilities, shape);
        using var options = new RunOptions();
        session.Run(options, session.InputNames, [input], session.OutputNames, [output]);
    }

    public void Dispose() => session.Dispose();

    private TileAxis Axis(string unit)
    {
        int size = (int)Number($"tile_{unit}", least: 2, most: LargestTile);
        int grid = (int)Number($"grid_{unit}", 1, size);
        return Text("tiling") switch
        {
            "blend" => TileAxis.Blended(size),
            "halo" => TileAxis.WithHalo(size, (int)Number($"halo_{unit}", 0, (size - grid) / 2), grid),
            _ => throw Damaged("tiling"),
        };
    }

    private string Text(string key) => metadata.GetValueOrDefault($"astrobeats.{key}")
        ?? throw new InputException(path, $"The model does not give its astrobeats.{key}.", Remedy);

    private double Number(string key, double least, double most) =>
        double.TryParse(Text(key), CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? value
            : throw Damaged(key);

    private InputException Damaged(string key) => new(path, $"The model's astrobeats.{key} cannot be '{Text(key)}'.", Remedy);
}
