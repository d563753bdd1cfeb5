using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class ArrayTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("|u1", "(5, 2, 6, 7)", "ambiguous.*--axes TCYX")]
    [InlineData("|u1", "(5, 6, 7, 2)", "ambiguous.*--axes TYXC")]
    [InlineData("|u1", "(420,)", "holds no image")]
    [InlineData("|u1", "(0, 6, 7)", "holds no image")]
    [InlineData("|u1", "(20, 6, 7)", "truncated.*--frames 0:10")]
    [InlineData("|u1", "(1, 90000, 90000)", "beyond the limit")]
    [InlineData("|u1", "(-1, 6, 7)", "cannot be understood")]
    [InlineData("|O", "(10, 6, 7)", "not plain numbers")]
    [InlineData("<c8", "(1, 6, 7)", "not plain numbers")]
    public void AnNpyFileThatIsNoMovieIsRefused(string type, string shape, string expected) =>
        Assert.Matches(expected, Refusal(Npy(type, shape)));

    [Theory]
    [InlineData("(6, 6, 11)", "--axes YXT")]
    [InlineData("(5, 6, 7)", "More data follows")]
    public void ADoubtfulNpyFileIsAWarning(string shape, string expected) => AssertWarns(expected, Npy("|u1", shape));

    [Theory]
    [InlineData("(10, 6, 7, 1)")]
    [InlineData("(10, 1, 6, 7)")]
    [InlineData("(1, 10, 6, 7)")]
    public void AxesOfOneStepNeedNoName(string shape) =>
        Assert.Equal(Enumerable.Range(0, 10).Select(frame => frame * 42 % 256), Corners(Npy("|u1", shape)));

    [SkippableFact]
    public void Hdf5FilesThatCannotBeTakenAtTheirWordSaySo()
    {
        const string Script = """
            import h5py, numpy as np
            movie = np.arange(420, dtype='u2').reshape(10, 6, 7)
            with h5py.File('several.h5', 'w') as file:
                file['raw'], file['motion/fixed'], file['mean'], file['name'] = movie, movie + 1, movie[0], 'cell'
            with h5py.File('cycle.h5', 'w') as file:
                file['group/movie'] = movie
                file['group/up'] = file['group']
            with h5py.File('unfinished.h5', 'w') as file:
                file.create_dataset('movie', (20, 6, 7), 'u2', chunks=(1, 6, 7))[:10] = movie
            with h5py.File('virtual.h5', 'w') as file:
                layout = h5py.VirtualLayout(movie.shape, 'u2')
                layout[:] = h5py.VirtualSource('gone.h5', 'raw', movie.shape)
                file.create_virtual_dataset('movie', layout)
            with h5py.File('big.h5', 'w') as file:
                file['movie'] = movie.astype('>u2')
            with h5py.File('scaled.h5', 'w') as file:
                file.create_dataset('movie', data=movie + 100, scaleoffset=0)
            """;
        Tools.Run(Tools.Python("h5py"), ["-c", Script], folder.Path).Succeeded();

        Assert.Contains("Choose with --dataset: /raw (10×6×7), /motion/fixed (10×6×7).", Refusal(folder["several.h5"]));
        Assert.Contains("no data set 'motion/none/x'", Refusal(folder["several.h5"], new() { Dataset = "motion/none/x" }));
        Assert.Contains("not hold plain numbers", Refusal(folder["several.h5"], new() { Dataset = "name" }));
        Assert.Equal(43, Corners(folder["several.h5"], new() { Dataset = "/motion/fixed" })[1]);
        Assert.Contains("--dataset: /group/movie", Refusal(folder["cycle.h5"]));
        AssertWarns("last frame is blank", folder["unfinished.h5"]);
        Assert.Contains("virtual data set", Refusal(folder["virtual.h5"]));
        Assert.Contains("little-endian", Refusal(folder["big.h5"]));
        Assert.Equal(142, Corners(folder["scaled.h5"])[1]);
    }

    private string Npy(string type, string shape)
    {
        byte[] header =
            System.Text.Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': False, 'shape': {shape}, }}\n");
        File.WriteAllBytes(
            folder["a.npy"],
            [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. Enumerable.Range(0, 420).Select(i => (byte)i)]);
        return folder["a.npy"];
    }
}
