using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace AstroBeats.Cli.Tests;

/// <summary>Each project shows its neighbours only the types in its Surface.txt, as docs/architecture.md says.</summary>
public class SurfaceTests
{
    private const string Prefix = "AstroBeats.";

    private static readonly string[] Projects =
    [
        .. Directory.GetDirectories(Repository.PathTo("src"))
            .Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0)
            .Select(Path.GetFileName),
    ];

    [Fact]
    public void EachSurfaceListsTheInternalTypesThatOthersUse()
    {
        ILookup<string, string> used = Projects.SelectMany(InternalTypesUsedBy)
            .Distinct()
            .ToLookup(use => use.Owner, use => use.Type);
        var problems = new List<string>();
        foreach (string project in Projects)
        {
            string path = Repository.PathTo($"src/{project}/Surface.txt");
            string[] listed = File.Exists(path) ? [.. File.ReadLines(path).Where(line => line is [not '#', ..])] : [];
            problems.AddRange(
                used[project].Except(listed).Select(type => $"Do without {type}, or add it to src/{project}/Surface.txt."));
            problems.AddRange(listed.Except(used[project]).Select(type => $"Remove {type} from src/{project}/Surface.txt."));
        }

        Assert.True(problems.Count == 0, string.Join('\n', problems));
    }

    [Fact]
    public void AProjectLetsInOnlyThoseThatUseIt() => Assert.All(Projects, project =>
    {
        IEnumerable<string> friends = Assembly.LoadFrom(PathOf(project)).GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName)
            .Where(name => !name.EndsWith(".Tests"));
        IEnumerable<string> users = Projects.Where(other => InternalTypesUsedBy(other).Any(use => use.Owner == project));
        Assert.DoesNotContain(friends.Except(users.Select(NameOf)), friend => !UsesInternalMembers(friend, project));
    });

    // The contract's types are all public, and the host implements some of their internal members.
    private static bool UsesInternalMembers(string friend, string project) =>
        project == "Plugins.Abstractions" && friend is ("AstroBeats.Engine" or "AstroBeats.Formats");

    private static string NameOf(string project) => project == "Host.Cli" ? "astrobeats" : Prefix + project;

    private static string PathOf(string project) => Path.Combine(AppContext.BaseDirectory, NameOf(project) + ".dll");

    private static List<(string Owner, string Type)> InternalTypesUsedBy(string project)
    {
        using var file = new PEReader(File.OpenRead(PathOf(project)));
        MetadataReader metadata = file.GetMetadataReader();
        var uses = new List<(string, string)>();
        foreach (TypeReference type in metadata.TypeReferences.Select(metadata.GetTypeReference))
        {
            // A nested type's scope is the type around it, which has a reference of its own.
            if (type.ResolutionScope.Kind != HandleKind.AssemblyReference)
            {
                continue;
            }

            string assembly = metadata.GetString(
                metadata.GetAssemblyReference((AssemblyReferenceHandle)type.ResolutionScope).Name);
            string name = metadata.GetString(type.Name);
            if (assembly.StartsWith(Prefix) && !Type.GetType($"{metadata.GetString(type.Namespace)}.{name}, {assembly}").IsPublic)
            {
                uses.Add((assembly[Prefix.Length..], name.Split('`')[0]));
            }
        }

        return uses;
    }
}
