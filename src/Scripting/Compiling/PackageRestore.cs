using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>The files of some packages and all their dependencies: those to compile against, and those to load.</summary>
internal sealed record PackageFiles(IReadOnlyList<string> Compile, IReadOnlyList<string> Runtime);

/// <summary>
/// Fetches packages by restoring a temporary project with the .NET SDK, which applies the user's NuGet settings.
/// </summary>
internal static class PackageRestore
{
    public static PackageFiles Restore(PackageRequest[] requests, string script, CancellationToken cancellation)
    {
        if (requests.Length == 0)
        {
            return new PackageFiles([], []);
        }

        if (requests.GroupBy(r => r.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw Failure(twice.Last(), $"{twice.Key} is asked for in two versions. Use one.");
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("astrobeats-nuget-");
        try
        {
            string project = Path.Combine(folder.FullName, "script.csproj");
            Project(requests, Path.GetDirectoryName(script)!).Save(project);
            RunRestore(project, requests, cancellation);
            return Read(JsonNode.Parse(File.ReadAllText(Path.Combine(folder.FullName, "obj", "project.assets.json")))!);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static XElement Project(PackageRequest[] requests, string scriptFolder) =>
        new(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            new XElement(
                "PropertyGroup",
                new XElement("TargetFramework", $"net{Environment.Version.Major}.0"),
                new XElement("RuntimeIdentifier", RuntimeInformation.RuntimeIdentifier),
                new XElement("SelfContained", false),
                new XElement("UseAppHost", false),
                new XElement("NuGetAudit", false),
                // Makes a nuget.config beside the script, or above it, count. MSBuild reads %XX as a plain character.
                new XElement(
                    "RestoreRootConfigDirectory",
                    string.Concat(scriptFolder.Select(c => "%$@;'*?".Contains(c) ? $"%{(int)c:X2}" : $"{c}")))),
            new XElement(
                "ItemGroup",
                requests.Select(request => new XElement(
                    "PackageReference",
                    new XAttribute("Include", request.Name),
                    new XAttribute("Version", request.Version)))));

    private static void RunRestore(string project, PackageRequest[] requests, CancellationToken cancellation)
    {
        const string NoSdk =
            "#r \"nuget:\" needs the .NET SDK, with `dotnet` on the PATH. Install it, or name the .dll itself with #r.";
        string[] arguments =
        [
            "restore", project, "--verbosity", "quiet", "--disable-build-servers",
            "-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryBuildTargets=false", "-p:ImportDirectoryPackagesProps=false",
        ];
        try
        {
            ToolOutcome outcome = Tool.Run("dotnet", arguments, Path.GetDirectoryName(project), cancellation);
            if (outcome.ExitCode != 0)
            {
                const string Marker = "error ";
                string? line = Array.Find(outcome.Output.Split('\n'), text => text.Contains(Marker, StringComparison.Ordinal));
                string cause = line?[(line.IndexOf(Marker, StringComparison.Ordinal) + Marker.Length)..].Trim(
                    ' ',
                    ':',
                    '.',
                    '\r')
                    ?? "";
                throw Failure(
                    Array.Find(requests, request => cause.Contains(request.Name, StringComparison.OrdinalIgnoreCase))
                        ?? requests[0],
                    line is null
                        ? NoSdk
                        : $"The package could not be restored: {cause}. Check its name, its version and the network.");
            }
        }
        catch (Win32Exception)
        {
            throw Failure(requests[0], NoSdk);
        }
    }

    private static PackageFiles Read(JsonNode assets)
    {
        // The target with a slash in its name is the one for this platform, with its native libraries.
        JsonObject target = assets["targets"]!.AsObject().MaxBy(entry => entry.Key.Length).Value!.AsObject();
        string[] roots = [.. assets["packageFolders"]!.AsObject().Select(entry => entry.Key)];
        IEnumerable<string> Files(string kind) =>
            from package in target
            where !package.Key.StartsWith("AstroBeats.Plugins.Abstractions/", StringComparison.Ordinal)
                && !package.Key.StartsWith("AstroBeats.Imaging/", StringComparison.Ordinal)
            from file in package.Value![kind]?.AsObject() ?? []
            where Path.GetFileName(file.Key) != "_._"
            let relative = Path.Combine((string)assets["libraries"]![package.Key]!["path"]!, file.Key)
            select roots.Select(root => Path.GetFullPath(relative, root)).First(File.Exists);

        return new PackageFiles([.. Files("compile")], [.. Files("runtime"), .. Files("native")]);
    }

    private static RecipeException Failure(PackageRequest request, string message) =>
        new([request.Place with { Message = message }]);
}
