using System.Runtime.InteropServices;
using System.Text;
using Microsoft.ML.OnnxRuntime;

namespace AstroBeats.Plugins;

/// <summary>Starts ONNX Runtime with its telemetry off. Left alone, it would report to its maker over the network.</summary>
internal static class OnnxRuntime
{
    private const string Switch = "ORT_DISABLE_TELEMETRY";

    private static readonly Lazy<OrtEnv> Instance = new(() =>
    {
        // Outside Windows .NET keeps a copy of the environment, which a native library does not see.
        Environment.SetEnvironmentVariable(Switch, "1");
        if (!OperatingSystem.IsWindows() && SetNativeVariable(Encoding.ASCII.GetBytes(Switch + '\0'), "1\0"u8.ToArray(), 1) != 0)
        {
            throw new InvalidOperationException($"{Switch} could not be set.");
        }

        OrtEnv environment = OrtEnv.Instance();
        environment.DisableTelemetryEvents();
        return environment;
    });

    /// <summary>
    /// A session that computes on the calling thread alone, so that its output does not depend on the thread count.
    /// </summary>
    public static InferenceSession Open(byte[] model)
    {
        try
        {
            _ = Instance.Value;
        }
        catch (Exception exception)
            when (exception is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            throw new InputException(
                Path.GetDirectoryName(typeof(OnnxRuntime).Assembly.Location) ?? "UNet",
                "The plugin's ONNX Runtime does not load on this machine.",
                $"Build the plugin with `-r {RuntimeInformation.RuntimeIdentifier}` and install it again.",
                exception);
        }

        using var options =
            new SessionOptions { IntraOpNumThreads = 1, LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        return new InferenceSession(model, options);
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetNativeVariable(byte[] name, byte[] value, int overwrite);
}
