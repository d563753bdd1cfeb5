using System.Runtime.InteropServices;

namespace AstroBeats.Formats.Tests;

/// <summary>One movie as one program saves it, and the flags that select it.</summary>
public sealed record Form(string Path, bool IsCalibrated, string Flags)
{
    public string Name => System.IO.Path.GetFileName(Path);

    public MovieSelection Selection => new()
    {
        Channel = Index("--channel"),
        Position = Index("--position"),
        Plane = Index("--plane"),
        Dataset = Value("--dataset"),
        Axes = Value("--axes"),
    };

    /// <summary>Saves a movie in every lossless form, with tifffile, libtiff, NumPy, h5py, Pillow and our own writers.</summary>
    public static List<Form> WriteAll(Movie movie, string folder)
    {
        string python = Tools.Python("numpy", "tifffile", "h5py", "PIL");
        string script = Repository.PathTo("tests/Formats.Tests/forms/write_forms.py");
        Tools.Require("tiffcp");
        Tools.Require("zstd");
        File.WriteAllBytes(System.IO.Path.Combine(folder, "movie.f32"), MemoryMarshal.AsBytes(movie.Read(movie.Bounds).AsSpan()));
        Tools.Run(python, ["-B", script, folder, $"{movie.Frames}", $"{movie.Height}", $"{movie.Width}"]).Succeeded();
        return [.. File.ReadLines(System.IO.Path.Combine(folder, "forms.tsv")).Select(line => line.Split('\t'))
            .Select(row => new Form(System.IO.Path.Combine(folder, row[0]), bool.Parse(row[1]), row[2]))];
    }

    private string Value(string flag) => Flags.Split(' ').SkipWhile(word => word != flag).Skip(1).FirstOrDefault();

    private int? Index(string flag) => Value(flag) is { } text ? int.Parse(text) : null;
}
