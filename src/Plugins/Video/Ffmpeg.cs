using System.ComponentModel;
using System.Diagnostics;

namespace AstroBeats.Plugins.Video;

/// <summary>A running ffmpeg or ffprobe, which is ended when disposed.</summary>
internal sealed class Ffmpeg : IDisposable
{
    private readonly Process process;
    private readonly Task<string?> firstError;

    public Ffmpeg(string program, VideoFile video, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, ["-v", "error", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new InputException(
                video.Path,
                $"{video.Format} is read through ffmpeg, and `{program}` is not installed or not on the PATH.",
                "Install ffmpeg, or open the video in Fiji and use File > Save As > Tiff.",
                exception);
        }

        process.StandardInput.Close();
        firstError = Task.Factory.StartNew(ReadErrors, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>Waits for it to end, once its output has been read. Returns its first complaint; null when it had none.</summary>
    public string? Finish()
    {
        process.WaitForExit();
        return firstError.Result ?? (process.ExitCode == 0 ? null : $"exit code {process.ExitCode}");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        firstError.Wait();
        process.StandardOutput.Dispose();
        process.StandardError.Dispose();
        process.Dispose();
    }

    // It would stop once the pipe is full, so every line is read. A line starts with its source, as in "[avi @ 0x55d0] ".
    private string? ReadErrors()
    {
        string? first = null;
        while (process.StandardError.ReadLine() is { } line)
        {
            first ??= line.Split("] ", 2)[^1].TrimEnd('.', ' ');
        }

        return first;
    }
}
