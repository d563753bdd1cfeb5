using System.Runtime.InteropServices;
using AstroBeats.Formats;

namespace AstroBeats.Learning.Tests;

/// <summary>Two small simulated movies, analysed by the default recipe into out/a and out/b.</summary>
public sealed class Lab : IDisposable
{
    public Lab()
    {
        foreach (var (name, seed) in new[] { ("a", "1"), ("b", "2") })
        {
            Box.Run(
                "simulate", "-o", name, "--size", "90", "--frame-count", "150", "--events", "14", "--snr", "8:30", "--seed", seed)
                .Succeeded();
            File.Move(Box[$"{name}/simulated.tif"], Box[$"{name}.tif"]);
        }

        Box.Run("run", "a.tif", "b.tif", "-o", "out", "--write", "events,labels").Succeeded();
    }

    /// <summary>The plugin's own build, in the tests' configuration.</summary>
    public static string Plugin { get; } = Repository.PathTo(
        Path.Combine("src/Plugins/UNet", Path.GetRelativePath(Repository.PathTo("tests/UNet.Tests"), AppContext.BaseDirectory)));

    public Sandbox Box { get; } = new();

    public static string Python => Tools.Python("torch", "h5py", "onnx");

    public Outcome Train(params string[] arguments) => Box.Run(["train", "--plugins", Plugin, "--threads", "1", .. arguments]);

    public string CopyResult(string name)
    {
        string copy = Directory.CreateDirectory(Box[Path.GetRandomFileName()]).FullName;
        Array.ForEach(
            Directory.GetFiles(Box[$"out/{name}"]), file => File.Copy(file, Path.Combine(copy, Path.GetFileName(file))));
        return copy;
    }

    public Movie Movie(string name)
    {
        using MovieFile file = MovieOpener.Open(Box[$"{name}.tif"], new MovieSelection(), []);
        return AstroBeats.Movie.FromArray(file.Read(file.Bounds), file.Frames, file.Height, file.Width);
    }

    public float[] ReadFloats(string name) => MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Box[name])).ToArray();

    public void WriteFloats(string name, float[] values) => File.WriteAllBytes(Box[name], MemoryMarshal.AsBytes(values.AsSpan()));

    /// <summary>Runs Python in the lab's folder, with the trainer's modules in reach.</summary>
    public string Script(string python, string code) => Tools.Run(
        python, ["-B", "-c", code], Box.Folder,
        new Dictionary<string, string> { ["PYTHONPATH"] = Path.Combine(Plugin, "trainer"), ["OMP_NUM_THREADS"] = "1" })
        .Succeeded().Output.Trim();

    public void Dispose() => Box.Dispose();
}
