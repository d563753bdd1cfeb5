using System.Globalization;
using AstroBeats.Engine;
using AstroBeats.Imaging;
using PureHDF;

namespace AstroBeats.Training;

/// <summary>Exports results in the HDF5 layout of Beaupré et al.: <c>train|valid/&lt;id&gt;/{input, label, events}</c>.</summary>
/// <param name="plugins">They supply the stage that normalises a movie, and any movie readers.</param>
/// <param name="preset">The network that the set is for.</param>
/// <param name="threads">How many threads the normalisation may use.</param>
internal sealed class TrainingSet(PluginCatalog plugins, string preset, int threads)
{
    private const int Format = 1;

    private readonly StageDescriptor inputStage = Trainer.InputStage(plugins);

    /// <summary>Each preset, with the normalisation that its network learns from.</summary>
    public static IReadOnlyDictionary<string, string> Normalizations { get; } =
        new Dictionary<string, string> { ["paper"] = "published", ["small"] = "noise" };

    public void Write(
        string path,
        IReadOnlyList<TrainingPart> parts,
        Action<string, double> progress,
        CancellationToken cancellation)
    {
        if (parts.FirstOrDefault(part => part.Movie.Input.Path == Path.GetFullPath(path)) is { } source)
        {
            throw new UsageException($"{path} is the movie of {source.Movie.Folder}. Write the training set elsewhere.");
        }

        var pipeline = new Pipeline { CreateInputStage(Normalizations[preset]) };
        Dictionary<TrainingPart, TrainingGroup> groups = parts.ToDictionary(part => part, part => new TrainingGroup(part));
        DiskFile.Write(path, stream =>
        {
            using H5NativeWriter writer = Declare(parts, groups).BeginWrite(stream);
            int done = 0;
            foreach (IGrouping<LabelledMovie, TrainingPart> ofMovie in parts.GroupBy(part => part.Movie))
            {
                using Recording recording = ofMovie.Key.Open(plugins.Readers);
                Run run = new Runner(recording, threads).Execute(pipeline, null, cancellation);
                Transient[] outlined =
                [
                    .. ofMovie.Key.Events.Select(transient =>
                        transient.Voxels.IsEmpty
                            ? transient with
                            {
                                Voxels = MarkOutline.Around(transient.Peak, recording.Movie, recording.Calibration),
                            }
                            : transient),
                ];
                foreach (TrainingPart part in ofMovie)
                {
                    groups[part].Fill(writer, run.Find<Movie>()!, run.Find<DendriteMask>()!, outlined, fraction =>
                    {
                        cancellation.ThrowIfCancellationRequested();
                        progress(ofMovie.Key.Folder, (done + fraction) / parts.Count);
                    });
                    done++;
                }
            }
        });
    }

    // A model file names its normalisation, and the stage has a parameter that offers the same names.
    private IStage CreateInputStage(string normalization)
    {
        IStage stage = inputStage.Create();
        ParameterDescriptor choice = inputStage.Parameters.FirstOrDefault(parameter =>
            parameter.Type.IsEnum && Enum.GetNames(parameter.Type).Contains(normalization, StringComparer.OrdinalIgnoreCase))
            ?? throw new UsageException(
                $"{inputStage.Name} has no '{normalization}' normalisation. Install the UNet plugin again.");
        choice.SetText(stage, normalization);
        return stage;
    }

    private H5File Declare(IReadOnlyList<TrainingPart> parts, Dictionary<TrainingPart, TrainingGroup> groups)
    {
        float Typical(Func<Calibration, double> scale) =>
            Robust.Median([.. parts.Select(part => (float)scale(part.Movie.Result.Calibration))]);
        H5Group train = [];
        H5Group valid = [];
        foreach (TrainingPart part in parts)
        {
            H5Group split = part.IsValidation ? valid : train;
            split[split.Count.ToString(CultureInfo.InvariantCulture)] = groups[part].Group;
        }

        return new H5File
        {
            ["train"] = train,
            ["valid"] = valid,
            Attributes =
            {
                ["format"] = Format,
                ["preset"] = preset,
                ["normalization"] = Normalizations[preset],
                ["pixel_size_um"] = Typical(scale => scale.PixelSize),
                ["frame_rate_hz"] = Typical(scale => scale.FrameRate),

                // A checkpoint keeps this, so that training is never resumed on other labels.
                ["digest"] = Digest.Of(parts.SelectMany(part => part.Events
                    .Select(transient => $"{transient.Peak} {transient.Voxels.Length}")
                    .Append($"{part.Movie.Input.Fingerprint} {part.Box} {part.IsValidation} {part.Movie.Rejected.Count}"))),
            },
        };
    }
}
