using System.Collections.Concurrent;
using System.Diagnostics;

namespace AstroBeats.Support;

public sealed record Outcome(int ExitCode, string Output, string Error)
{
    public Outcome Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Exit code {ExitCode}.\n{Output}\n{Error}");
}

/// <summary>Runs outside programs. Asking for a missing one skips the test, which must be a SkippableFact.</summary>
public static class Tools
{
    private static readonly ConcurrentDictionary<string, string> Pythons = new();

    public static string Require(string program)
    {
        string path = OnPath(program).FirstOrDefault();
        Xunit.Skip.If(path is null, $"Needs {program}.");
        return path;
    }

    /// <summary>The first python3 on the path that has all the modules.</summary>
    public static string Python(params string[] modules)
    {
        string names = string.Join(", ", modules.Select(module => $"'{module}'"));
        string check = $"import importlib.util as u, sys; sys.exit(not all(u.find_spec(m) for m in [{names}]))";
        string python = Pythons.GetOrAdd(names, _ =>
            OnPath("python3").FirstOrDefault(path => Run(path, ["-c", check]).ExitCode == 0));
        Xunit.Skip.If(python is null, $"Needs Python with {names}.");
        return python;
    }

    public static ProcessStartInfo StartInfo(
        string program,
        IEnumerable<string> arguments,
        string folder = null,
        IReadOnlyDictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? "",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return start;
    }

    public static Outcome Run(
        string program,
        IEnumerable<string> arguments,
        string folder = null,
        IReadOnlyDictionary<string, string> environment = null)
    {
        using var process = Process.Start(StartInfo(program, arguments, folder, environment));
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} {string.Join(' ', arguments)} hung.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    private static IEnumerable<string> OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).Where(File.Exists);
}
