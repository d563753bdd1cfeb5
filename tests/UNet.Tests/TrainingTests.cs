using AstroBeats.Evaluation;
using AstroBeats.Formats;

namespace AstroBeats.Learning.Tests;

public class TrainingTests(Lab lab) : IClassFixture<Lab>
{
    private string SmallModel()
    {
        if (!File.Exists(lab.Box["small.onnx"]))
        {
            lab.Train(
                "out/a", "--validate", "out/b", "--steps", "100", "--batch", "3", "-o", "small.onnx", "--python", Lab.Python)
                .Succeeded();
        }

        return lab.Box["small.onnx"];
    }

    // PyTorch's probabilities for the whole of input.raw at once, from the weights that the model was exported from.
    private float[] PyTorch(string preset, string model, Box box, string padding)
    {
        lab.Script(Lab.Python, $"""
            import numpy as np, torch, network, presets
            net = network.UNet(presets.PRESETS['{preset}']).eval()
            net.load_state_dict(torch.load('{model}.checkpoint.pt')['best']['network'])
            shape, padding = ({box.Frames}, {box.Region.Height}, {box.Region.Width}), {padding}
            voxels = np.pad(np.fromfile('input.raw', np.float32).reshape(shape), padding, 'symmetric')
            with torch.no_grad():
                output = torch.sigmoid(net(torch.from_numpy(voxels)[None, None]))[0, 0].numpy()
            output[tuple(slice(before, before + length) for (before, _), length in zip(padding, shape))].tofile('output.raw')
            """);
        return lab.ReadFloats("output.raw");
    }

    private static void AssertClose(float[] expected, float[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-4);
    }

    [SkippableFact]
    public void AShortTrainingFindsTheEventsOfAnotherMovie()
    {
        lab.Box.Run("run", "b.tif", "-r", "unet", "--set", $"UNet.Model={SmallModel()}", "--plugins", Lab.Plugin, "-o", "learnt")
            .Succeeded();
        Events found = ResultReader.Read(lab.Box["learnt/b"]).Events;
        Assert.InRange(Score.Of(ResultReader.Read(lab.Box["out/b"]).Events, found).F1, 0.6, 1);
        Assert.Superset(new HashSet<string> { "probability", "amplitude_dff" }, found.Columns.ToHashSet());
        Assert.Empty(Directory.GetFiles(lab.Box.Folder, "*.tmp"));
    }

    [SkippableFact]
    public void TiledInferenceEqualsOnePassOfPyTorchOverTheWholeMovie()
    {
        using var model = TrainedModel.Open(SmallModel());
        Movie input = Harness.Run(lab.Movie("b"), [new UNetInput()]).Find<Movie>();
        lab.WriteFloats("input.raw", input.Read(input.Bounds));
        float[] expected = PyTorch("small", "small", input.Bounds, "((8, 8), (16, 18), (16, 18))");
        Assert.InRange(expected.Max() - expected.Min(), 0.5, 1);

        // The model's own tile is wider than this movie, so a narrower one with the same halo puts seams along every axis.
        TileAxis narrow = TileAxis.WithHalo(80, model.Space.Halo, model.Space.Grid);
        AssertClose(expected, TilingTests.Infer(input, model.Time, narrow, model.Predict));
    }

    [SkippableFact]
    public void ThePublishedNetworkTrainsAndEqualsPyTorch()
    {
        lab.Train(
            "out/a", "--preset", "paper", "--steps", "2", "--batch", "2", "-o", "paper.onnx", "--python", Lab.Python).Succeeded();
        using var model = TrainedModel.Open(lab.Box["paper.onnx"]);
        Assert.Equal((UNetNormalization.Published, 64, 32), (model.Normalization, model.Time.Weights.Length, model.Space.Stride));

        var box = new Box(0, 32, new Region(0, 0, 64, 32));
        float[] voxels = lab.Movie("a").Read(box);
        float[] actual = new float[box.Volume];
        lab.WriteFloats("input.raw", voxels);
        model.Predict(box, voxels, actual);
        AssertClose(PyTorch("paper", "paper", box, "((0, 0),) * 3"), actual);
    }

    [SkippableFact]
    public void AnInterruptedTrainingResumesToTheSameModel()
    {
        string python = Lab.Python;
        lab.Train("out/a", "--export-only", "-o", "set.h5").Succeeded();
        string output = lab.Script(python, """
            import os, signal, sys, train, training
            def run(name, *options):
                sys.argv = ['train', 'set.h5', name + '.onnx', '--steps=4', '--batch=2', *options]
                return train.main()
            advance = training.Training.advance
            def interrupted(self):
                if self.step == 1:
                    signal.raise_signal(signal.SIGINT)
                return advance(self)
            training.Training.advance = interrupted
            codes = [run('broken')]
            training.Training.advance = advance
            codes += [run('broken'), run('broken', '--resume', '--seed=1'), run('broken', '--resume')]
            codes += [run('whole'), run('other', '--seed=1')]
            broken, whole, other = (open(name + '.onnx', 'rb').read() for name in ('broken', 'whole', 'other'))
            print(*codes, broken == whole, whole[:50000] == other[:50000])
            """);
        Assert.Contains("stopped at step 2", output);
        Assert.Contains("another --seed", output);
        Assert.EndsWith("130 1 1 0 0 0 True False", output);
    }

    [SkippableFact]
    public void CropsFollowTheRatioAndTheThresholdHasTheBestDice()
    {
        string python = Lab.Python;
        lab.Train("out/a", "--export-only", "-o", "ratio.h5").Succeeded();

        // Worked by hand: at 0.5, 8 of the 10 labelled voxels and 2 others are marked, which no other level betters.
        Assert.Equal("True True 0.50 0.80", lab.Script(python, """
            import h5py, numpy as np, torch, crops, presets, training
            for name, share in (('paper', 1 / 65), ('small', 1 / 2)):
                source, random = crops.Crops(h5py.File('ratio.h5')['train'], presets.PRESETS[name], 0), np.random.default_rng(0)
                positive = set(map(id, source.positive))
                print(abs(np.mean([id(source.draw(random)) in positive for _ in range(50_000)]) / share - 1) < 0.12, end=' ')
            print('%.2f %.2f' % training.best_threshold(torch.tensor([[90, 8, 2, 0], [1, 1, 3, 5]])))
            """));
    }

    [SkippableFact]
    public void AModelOfAnotherFormatOrScaleIsNotUsedInSilence()
    {
        byte[] bytes = File.ReadAllBytes(SmallModel());
        bytes[bytes.AsSpan().IndexOf("astrobeats.format"u8) + "astrobeats.format".Length + 2] = (byte)'7';
        File.WriteAllBytes(lab.Box["future.onnx"], bytes);
        Assert.Contains("version 7", Assert.Throws<InputException>(() => TrainedModel.Open(lab.Box["future.onnx"])).Message);

        Movie blank = Harness.Draw(5, 7, 9, (_, _, _) => 1);
        MovieResult result = Harness.Run(blank, [new UNet { Model = SmallModel() }], calibration: new(0.16, 30)).Result;
        Assert.Contains("trained on 0.16 µm pixels at 10 Hz", Assert.Single(result.Warnings));
        Assert.Empty(result.Events);
    }
}
