using System.Diagnostics;

namespace AstroBeats.Engine;

internal sealed record ToolOutcome(int ExitCode, string Output, string Error);

/// <summary>Runs another program with no shell between, so that arguments stay text.</summary>
internal static class Tool
{
    /// <exception cref="System.ComponentModel.Win32Exception">The program is not on the path.</exception>
    public static ToolOutcome Run(string program, IEnumerable<string> arguments, string? folder, CancellationToken cancellation)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? "",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(cancellation);
        Task<string> error = process.StandardError.ReadToEndAsync(cancellation);
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        return new ToolOutcome(process.ExitCode, output.Result, error.Result);
    }
}
