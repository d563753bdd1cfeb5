using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using AstroBeats.Engine;

namespace AstroBeats.Training;

/// <summary>Drives the PyTorch trainer that ships with the UNet plugin.</summary>
internal sealed class Trainer
{
    private const string Advice =
        "Install them with `pip install torch h5py onnx` or `apt-get install python3-torch python3-h5py "
        + "python3-onnx`, or name a Python that has them with --python.";

    private const string ListMissing =
        "import importlib.util as u; print('missing:', *[m for m in ('torch', 'h5py', 'onnx') if not u.find_spec(m)])";

    private readonly string python;
    private readonly string script;

    /// <summary>Finds the trainer and a Python that can run it: <paramref name="chosen"/>, or the first on the path.</summary>
    public Trainer(PluginCatalog plugins, string? chosen, CancellationToken cancellation)
    {
        script = ScriptBeside(InputStage(plugins));
        python = FindPython(chosen, cancellation);
    }

    /// <summary>
    /// The stage that makes what a network sees: a movie and its foreground, in a plugin that carries a trainer.
    /// </summary>
    public static StageDescriptor InputStage(PluginCatalog plugins) =>
        plugins.Stages.FirstOrDefault(stage =>
            stage.Makes.Contains(typeof(Movie)) && stage.Makes.Contains(typeof(DendriteMask)) && File.Exists(ScriptBeside(stage)))
        ?? throw new UsageException(
            "Training needs the optional UNet plugin, which is not installed or has lost its trainer. " +
            "Add it with `astrobeats plugins install` and the AstroBeats.Plugins.UNet package or its published folder; " +
            "docs/unet.md has the steps.");

    /// <summary>Trains on a training set and writes the model. When cancelled, the trainer first writes a checkpoint.</summary>
    public void Run(
        string data, string model, IEnumerable<string> options, Action<string> say, Action<string, double> progress,
        CancellationToken cancellation)
    {
        string[] arguments = ["-B", "-X", "utf8", script, "--supervised", .. options, "--", data, model];
        using var process = Process.Start(new ProcessStartInfo(python, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        })!;
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        string[]? refusal = null;
        using (cancellation.Register(process.StandardInput.Close))
        {
            while (process.StandardOutput.ReadLine() is { } line)
            {
                switch (line.Split('\t'))
                {
                    case ["progress", string fraction, string text]:
                        progress(text, double.Parse(fraction, CultureInfo.InvariantCulture));
                        break;
                    case ["error", _, _, _] fields:
                        refusal = fields;
                        break;
                    case var fields:
                        say(fields[^1]);
                        break;
                }
            }

            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        if (refusal is [_, string subject, string cause, string remedy])
        {
            throw new InputException(subject, cause, remedy);
        }

        if (process.ExitCode != 0)
        {
            string last = errors.Result.TrimEnd().Split('\n')[^1].TrimEnd('\r', '.');
            throw new InputException(
                python,
                $"The trainer ended with code {process.ExitCode}{(last.Length > 0 ? ": " : "")}{last}.",
                "If memory ran out, lower --batch. --resume goes on from the last checkpoint, and --verbose shows more.",
                new InvalidOperationException(errors.Result));
        }
    }

    private static string ScriptBeside(StageDescriptor stage) =>
        Path.Combine(Path.GetDirectoryName(stage.Type.Assembly.Location) ?? "", "trainer", "train.py");

    private static string FindPython(string? chosen, CancellationToken cancellation)
    {
        string[] names = OperatingSystem.IsWindows() ? ["python.exe"] : ["python3", "python"];
        IEnumerable<string> candidates = chosen is not null ? [chosen] :
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            where Path.IsPathRooted(folder)
            from name in names
            where File.Exists(Path.Combine(folder, name))
            select Path.Combine(folder, name);

        InputException? nearest = null;
        foreach (string candidate in candidates)
        {
            string[]? missing = MissingModules(candidate, cancellation);
            if (missing is [])
            {
                return candidate;
            }

            nearest ??= missing is null
                ? null
                : new(
                    candidate,
                    $"Training needs PyTorch, h5py and onnx, and this Python lacks {string.Join(", ", missing)}.",
                    Advice);
        }

        throw nearest ?? new InputException(
            chosen ?? "python3", "No such Python runs here, and training needs Python 3 with PyTorch, h5py and onnx.", Advice);
    }

    // Null for a program that is missing, or is not Python 3. It runs away from the user's folder, where -c would look for
    // modules.
    private static string[]? MissingModules(string python, CancellationToken cancellation)
    {
        try
        {
            string program = File.Exists(python) ? Path.GetFullPath(python) : python;
            return
                Tool.Run(program, ["-c", ListMissing], AppContext.BaseDirectory, cancellation)
                    .Output.Trim()
                    .Split('\n')[^1]
                    .Split(' ')
                    is ["missing:", .. var missing]
                ? missing
                : null;
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            return null;
        }
    }
}
