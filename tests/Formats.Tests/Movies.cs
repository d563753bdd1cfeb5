using AstroBeats.Plugins.Czi;
using AstroBeats.Plugins.Lif;
using AstroBeats.Plugins.Nd2;
using AstroBeats.Plugins.Video;

namespace AstroBeats.Formats.Tests;

internal static class Movies
{
    /// <summary>Whole numbers below <paramref name="top"/>, with runs for the codecs to find.</summary>
    public static Movie Random(int frames, int height, int width, int top)
    {
        var random = new Random(top);
        float[] voxels = new float[frames * height * width];
        for (int i = 0; i < voxels.Length; i++)
        {
            voxels[i] = i % 61 > 45 ? voxels[i - 1] : random.Next(top);
        }

        return Movie.FromArray(voxels, frames, height, width);
    }

    /// <summary>The shipped reader plugins.</summary>
    public static MovieReaders Readers => new([], () => [new Nd2Reader(), new CziReader(), new LifReader(), new VideoReader()]);

    public static MovieFile Open(string path, MovieSelection selection = null) =>
        MovieOpener.Open(path, selection ?? new(), Readers);

    /// <summary>Runs Python in a folder, with NumPy as np and the writers of the forms folder at hand.</summary>
    public static void Python(TempFolder folder, string code)
    {
        string python = Tools.Python("numpy", "tifffile", "h5py", "PIL");
        string preamble = "import sys; sys.path.insert(0, sys.argv[1]); import numpy as np, vendor; from pathlib import Path\n";
        Tools.Run(python, ["-B", "-c", preamble + code, Repository.PathTo("tests/Formats.Tests/forms")], folder.Path).Succeeded();
    }

    /// <summary>The first pixel of every frame.</summary>
    public static int[] Corners(string path, MovieSelection selection = null)
    {
        using MovieFile movie = Open(path, selection);
        return Array.ConvertAll(movie.Read(new Box(0, movie.Frames, new Region(0, 0, 1, 1))), value => (int)value);
    }

    public static MovieInfo Info(string path, MovieSelection selection = null)
    {
        using MovieFile movie = Open(path, selection);
        return movie.Info;
    }

    public static void AssertWarns(string expected, string path, MovieSelection selection = null) =>
        Assert.Contains(expected, string.Join('\n', Info(path, selection).Warnings));

    /// <summary>The message with which opening or reading the movie fails.</summary>
    public static string Refusal(string path, MovieSelection selection = null) => Assert.Throws<InputException>(() =>
    {
        using MovieFile movie = Open(path, selection);
        movie.Scan(movie.Bounds, (_, _) => { });
    }).Message;
}
