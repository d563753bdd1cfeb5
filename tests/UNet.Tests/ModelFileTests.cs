using System.Runtime.InteropServices;

namespace AstroBeats.Learning.Tests;

public class ModelFileTests
{
    private static string Refusal(string model) =>
        Assert.Throws<InputException>(
            () => Harness.Run(Harness.Draw(5, 4, 4, (_, _, _) => 0), [new UNet { Model = model }])).Message;

    [Fact]
    public void AMissingOrWrongModelIsNamedWithARemedy()
    {
        using var folder = new TempFolder();
        Assert.Contains("--set UNet.Model=", Refusal(""));
        Assert.Contains("absent.onnx: There is no such file", Refusal(folder["absent.onnx"]));
        Assert.Contains("text.onnx: It is not an ONNX model", Refusal(folder.Write("text.onnx", "frame,y,x")));
        Assert.Contains("empty.onnx: It is not an ONNX model", Refusal(folder.Write("empty.onnx", "")));
    }

    [SkippableFact]
    public void TheNativeRuntimeIsToldToSendNoTelemetry()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs libc.");
        using var folder = new TempFolder();
        Refusal(folder.Write("text.onnx", "text"));
        Assert.Equal("1", Marshal.PtrToStringUTF8(getenv("ORT_DISABLE_TELEMETRY")));
    }

    [DllImport("libc")]
    private static extern nint getenv(string name);
}
