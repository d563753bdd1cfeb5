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

    public static MovieFile Open(string path, MovieSelection selection = null) => MovieOpener.Open(path, selection ?? new(), []);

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
