using AstroBeats.Formats;

namespace AstroBeats.Learning.Tests;

public class ExportTests(Lab lab) : IClassFixture<Lab>
{
    private static string Python => Tools.Python("h5py", "tifffile");

    [SkippableTheory, InlineData("small", UNetNormalization.Noise), InlineData("paper", UNetNormalization.Published)]
    public void H5pyFindsTheAuthorsLayoutWithTheInputThatInferenceUses(string preset, UNetNormalization how)
    {
        lab.Train("out/a", "--validate", "out/b", "--export-only", "--preset", preset, "-o", "set.h5").Succeeded();
        string found = lab.Script(Python, """
            import h5py, numpy as np, tifffile
            data = h5py.File('set.h5')
            for split, name in (('train', 'a'), ('valid', 'b')):
                group, labels = data[split + '/0'], tifffile.imread(f'out/{name}/labels.tif')
                assert (group['label'][()] == labels).all() and np.isfinite(group['input']).all()
                for number, *box in group['events']:
                    assert box == [edge for axis in np.nonzero(labels == number) for edge in (axis.min(), axis.max() + 1)]
                print(len(data[split]), group['input'].dtype, group['label'].dtype,
                      len(group['events']) == labels.max() > 5, end=' ')
            data['train/0/input'][()].tofile('input.raw')
            """);
        Assert.Equal("1 float32 uint16 True 1 float32 uint16 True", found);

        Movie input = Harness.Run(lab.Movie("a"), [new UNetInput { Normalization = how }]).Find<Movie>();
        Assert.Equal(input.Read(input.Bounds).AsSpan(), lab.ReadFloats("input.raw").AsSpan());
    }

    [SkippableFact]
    public void ARejectedEventLosesItsLabelAndAnAddedOneGainsAnOutline()
    {
        // The run is made to have missed its last event, which the review then adds.
        string folder = lab.CopyResult("a");
        string table = Path.Combine(folder, "events.csv");
        MovieResult result = ResultReader.Read(folder);
        File.WriteAllLines(table, File.ReadAllLines(table)[..^1]);
        var rejected = result.Events[0].Peak;
        var added = result.Events[^1].Peak;
        var review = Review.Open(folder, result.Record.Input);
        review.Record(Decision.Among([], rejected, Verdict.Rejected, null));
        review.Record(Decision.Among([], added, Verdict.Added, null));

        lab.Train(folder, "--validate", "out/b", "--export-only", "-o", "reviewed.h5").Succeeded();
        Assert.Equal($"0 1 {result.Events.Count - 1} True", lab.Script(Python, $"""
            import h5py, tifffile
            group = h5py.File('reviewed.h5')['train/0']
            label = group['label'][()]
            ours = label[{added.Frame}] == label[{added.Frame}, {added.Y}, {added.X}]
            detected = tifffile.imread('out/a/labels.tif')[{added.Frame}] == {result.Events.Count}
            dice = 2 * (ours & detected).sum() / (ours.sum() + detected.sum())
            print(label[{rejected.Frame}, {rejected.Y}, {rejected.X}], len(group['rejected']), len(group['events']), dice > 0.5)
            """));
    }

    [SkippableFact]
    public void ALoneMovieIsSplitInTimeAndSaysSo()
    {
        Assert.Contains("Only one movie", lab.Train("out/a", "--export-only", "-o", "lone.h5").Succeeded().Error);
        Assert.Equal("True True", lab.Script(Python, """
            import h5py, numpy as np, tifffile
            parts = [h5py.File('lone.h5')[split + '/0'] for split in ('train', 'valid')]
            print((np.concatenate([part['label'] for part in parts]) == tifffile.imread('out/a/labels.tif')).all(),
                  all((part['label'][t0:t1, y0:y1, x0:x1] == n).any()
                      for part in parts for n, t0, t1, y0, y1, x0, x1 in part['events']))
            """));
    }

    [Fact]
    public void TheSplitIsByMovieWhateverTheirOrder()
    {
        string said = lab.Train("out/a", "out/b", "--export-only").Succeeded().Error;
        Assert.Matches(@"^Training: out/(a|b), \d+ events\.\s+Validation: out/(?!\1)", said);
        Assert.StartsWith(said.Split('\n')[0], lab.Train("out/b", "out/a", "--export-only").Succeeded().Error);
    }

    [Theory]
    [InlineData("out/a out/a", 2, "results of the same movie")]
    [InlineData("out/a --validate out/a", 2, "results of the same movie")]
    [InlineData("out/a --preset huge", 2, "Choose paper or small")]
    [InlineData("out/a --steps 0", 2, "at least 1")]
    [InlineData("out/a -o a.tif", 2, "name a file such as")]
    [InlineData("a.tif", 1, "not a result folder")]
    public void WrongRequestsAreRefused(string arguments, int code, string message) =>
        AssertRefused(lab.Train([.. arguments.Split(' '), "--export-only"]), code, message);

    [Fact]
    public void AResultWithoutLabelsIsRefused()
    {
        string folder = lab.CopyResult("a");
        File.Delete(Path.Combine(folder, "labels.tif"));
        AssertRefused(lab.Train(folder, "--export-only"), 1, "has no labels.tif");
    }

    [Theory, InlineData("b.tif", "has changed since the run"), InlineData("gone.tif", "no longer at")]
    public void AMovieThatChangedOrMovedIsRefusedAndNothingIsWritten(string movie, string message)
    {
        string record = Path.Combine(lab.CopyResult("a"), "run.json");
        File.WriteAllText(record, File.ReadAllText(record).Replace("a.tif", movie));
        AssertRefused(lab.Train(record, "--export-only", "-o", "refused.h5"), 1, message);
        Assert.False(File.Exists(lab.Box["refused.h5"]));
    }

    [Fact]
    public void WithoutThePluginTheMessagesSayHowToAddIt()
    {
        AssertRefused(lab.Box.Run("train", "out/a"), 2, "astrobeats plugins install");
        AssertRefused(lab.Box.Run("run", "a.tif", "-r", "unet"), 2, "astrobeats plugins install");
    }

    [SkippableFact]
    public void WithoutPyTorchTheMessageSaysWhatToInstall()
    {
        AssertRefused(lab.Train("out/a", "--python", "./no-python"), 1, "pip install torch");
        Skip.If(OperatingSystem.IsWindows(), "Needs a shell.");
        string bare = lab.Box.Write("bare-python", $"#!/bin/sh\nexec '{Python}' -I -S \"$@\"\n");
        File.SetUnixFileMode(bare, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        AssertRefused(lab.Train("out/a", "--python", bare), 1, "lacks torch, h5py, onnx");
    }

    internal static void AssertRefused(Outcome outcome, int code, string message)
    {
        Assert.Contains(message, outcome.Error);
        Assert.Equal(code, outcome.ExitCode);
    }
}
