using System.CommandLine;
using System.Globalization;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class TrainCommand : CliCommand
{
    private readonly Argument<string[]> results = new("RESULT")
    {
        Description = "Result folders whose events, as reviewed, are the labels; or one training set from --export-only.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = SharedOptions.Make<string>(
        "--output", "FILE", "The model to write. [default: model.onnx, or training.h5 with --export-only]", "-o");

    private readonly Option<string> preset = SharedOptions.Make<string>(
        "--preset", "paper|small", "The published network, which needs a GPU, or one that trains on a CPU. [default: small]");

    private readonly Option<string[]> validate = SharedOptions.Make<string[]>(
        "--validate", "RESULT", "A result to validate on. May be repeated. [default: a fifth of the movies]");

    private readonly Option<int?> steps = SharedOptions.Make<int?>("--steps", "N", "Training steps. [default: the preset's]");
    private readonly Option<int?> unlabelled = SharedOptions.Make<int?>(
        "--unlabelled",
        "N",
        "P:U is 1:N. [default: the preset's]");
    private readonly Option<int?> batch = SharedOptions.Make<int?>("--batch", "N", "Crops a step. [default: the preset's]");
    private readonly Option<int?> seed = SharedOptions.Make<int?>(
        "--seed",
        "N",
        "Seeds the first weights and the crops. [default: 0]");
    private readonly Option<bool> resume = SharedOptions.Flag(
        "--resume",
        "Go on from the checkpoint beside the model, if there is one.");
    private readonly Option<bool> exportOnly = SharedOptions.Flag("--export-only", "Write the HDF5 training set and stop.");
    private readonly Option<string> python = SharedOptions.Make<string>(
        "--python",
        "EXE",
        "[default: the first Python that has PyTorch]");

    public TrainCommand()
        : base("train", "Train a 3D U-Net on the events of result folders.")
    {
        Add(results);
        AddOptions(output, preset, steps, unlabelled, batch, seed, validate, resume, exportOnly, python);
        AddOptions(SharedOptions.Threads, SharedOptions.Plugins);
    }

    public override int Run(Invocation call)
    {
        string network = call.Get(preset)?.ToLowerInvariant() ?? "small";
        if (!TrainingSet.Normalizations.ContainsKey(network))
        {
            throw new UsageException($"There is no preset '{call.Get(preset)}'. Choose paper or small.");
        }

        string[] options = TrainerOptions(call, network);
        if (call.Get(exportOnly))
        {
            string set = Target(call, "training.h5");
            Export(call, network, set);
            Messages.Say($"Wrote {set}. Train on it with: astrobeats train {set} --preset {network}");
            return ExitCode.Done;
        }

        string model = Target(call, "model.onnx");
        var trainer = new Trainer(call.Plugins, call.Get(python), call.Cancellation);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(model))!);
        string? given = call.Get(results) is [string only] && IsTrainingSet(only) ? only : null;
        if (given is not null && call.Get(validate) is [_, ..])
        {
            throw new UsageException($"{given} is already split. Give --validate when exporting it.");
        }

        string data = given ?? $"{model}.training.tmp";
        try
        {
            if (given is null)
            {
                Export(call, network, data);
            }

            using var progress = new ProgressLine("Training") { LogsEveryStep = false };
            trainer.Run(data, model, options, Messages.Say, progress.Report, call.Cancellation);
        }
        finally
        {
            if (given is null)
            {
                File.Delete(data);
            }
        }

        Messages.Say($"Wrote {model}. Use it with: astrobeats run MOVIE -r unet --set UNet.Model={model}");
        return ExitCode.Done;
    }

    private static bool IsTrainingSet(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".h5" && !Directory.Exists(path);

    // The extension keeps a slip of the keyboard from replacing a movie.
    private string Target(Invocation call, string fallback) =>
        (call.Get(output) ?? fallback) is var path
        && path.EndsWith(Path.GetExtension(fallback), StringComparison.OrdinalIgnoreCase)
        && !Directory.Exists(path)
            ? path
            : throw new UsageException($"--output cannot be '{path}': name a file such as {fallback}.");

    private string[] TrainerOptions(Invocation call, string network)
    {
        // Batch normalisation needs two values, and the published bottleneck has one a crop.
        (Option<int?> Option, int Least)[] numbers = [(steps, 1), (unlabelled, 0), (batch, 2), (seed, 0)];
        return
        [
            $"--preset={network}",
            string.Create(CultureInfo.InvariantCulture, $"--threads={call.Threads}"),
            .. from number in numbers
               let value = call.AtLeast(number.Least, number.Option)
               where value is not null
               select string.Create(CultureInfo.InvariantCulture, $"{number.Option.Name}={value}"),
            .. call.Get(resume) ? ["--resume"] : Array.Empty<string>(),
        ];
    }

    private void Export(Invocation call, string network, string path)
    {
        var set = new TrainingSet(call.Plugins, network, call.Threads);
        LabelledMovie[] Read(string[]? folders) =>
            [.. (folders ?? []).Select(folder => LabelledMovie.Read(folder, Messages.Warn, call.Cancellation))];
        IReadOnlyList<TrainingPart> parts = TrainingSplit.Make(Read(call.Get(results)), Read(call.Get(validate)), Messages.Warn);
        foreach (TrainingPart part in parts)
        {
            Messages.Say(
                $"{(part.IsValidation ? "Validation" : "Training")}: {part.Movie.Folder}, {part.Events.Count()} events.");
        }

        using var progress = new ProgressLine("Exporting") { LogsEveryStep = false };
        set.Write(path, parts, progress.Report, call.Cancellation);
    }
}
