using AstroBeats.Engine;

namespace AstroBeats.Results.Tests;

/// <summary>Runs whose products are given by hand.</summary>
internal static class Made
{
    public static readonly Calibration Scale = new(0.16, 10);

    /// <summary>An event that fills a box, and peaks at the centre of its first frame unless told otherwise.</summary>
    public static Transient Block(int frame, int top, int left, int side = 3, int frames = 1, Voxel? peak = null) => new(
        peak ?? new Voxel(frame, top + (side / 2), left + (side / 2)),
        (from f in Enumerable.Range(frame, frames)
         from y in Enumerable.Range(top, side)
         from x in Enumerable.Range(left, side)
         select new Voxel(f, y, x)).ToArray());

    public static Movie Movie(int frames, int height, int width, Func<Voxel, float> value) => AstroBeats.Movie.FromArray(
        [.. Enumerable.Range(0, frames * height * width)
            .Select(i => value(new Voxel(i / (height * width), i / width % height, i % width)))],
        frames, height, width);

    /// <summary>A noisy bright band, 500 counts brighter wherever an event is.</summary>
    public static Movie Showing(IEnumerable<Transient> events, int frames = 20, int height = 40, int width = 48)
    {
        HashSet<Voxel> lit = [.. events.SelectMany(transient => transient.Voxels.ToArray())];
        var random = new Random(1);
        return Movie(frames, height, width, v =>
            100 + (Math.Abs(v.Y - (height / 2)) < 3 ? 300 : 0) + (lit.Contains(v) ? 500 : 0) + random.Next(20));
    }

    public static Run Run(params Transient[] events) => Run(Showing(events), new Events(events));

    public static Run Run(Movie movie, params object[] products) => Run(Recording.Of(movie, Scale), products);

    public static Run Run(Recording recording, params object[] products) =>
        new Runner(recording, 1).Execute(new Pipeline(), null, default, products);

    public static string[] Listing(string folder) =>
        [.. Directory.GetFileSystemEntries(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    /// <summary>Saves a small movie and opens it, as a run from a file does.</summary>
    public static Recording Saved(string path, Movie movie, MovieSelection selection = null)
    {
        Formats.DiskFile.Write(path, stream =>
        {
            using var tiff = new Formats.TiffStackWriter(
                stream, movie.Frames, movie.Height, movie.Width, Formats.TiffStackWriter.Float32, Scale);
            movie.Scan(movie.Bounds, (_, pixels) => tiff.Write(pixels));
        });
        return Recording.Open(path, new RecordingOptions { Selection = selection ?? new MovieSelection() }, []);
    }

    public static string Python(string module, string code, params string[] arguments) =>
        Tools.Run(Tools.Python(module), ["-c", $"import sys, {module}\n{code}", .. arguments]).Succeeded().Output.Trim();
}
