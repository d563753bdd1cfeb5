using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AstroBeats.Scripting;

/// <summary>A line such as <c>#r "nuget: MathNet.Numerics, 5.0.0"</c>, and where it stands.</summary>
internal sealed record PackageRequest(string Name, string Version, ScriptDiagnostic Place)
{
    private const string Prefix = "nuget:";

    public static bool IsPackage(string reference) =>
        reference.TrimStart().StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    public static PackageRequest[] In(IEnumerable<SyntaxTree> scripts) =>
    [
        .. scripts.SelectMany(tree => tree.GetCompilationUnitRoot().GetReferenceDirectives())
            .Where(directive => directive.IsActive && IsPackage(directive.File.ValueText))
            .Select(Parse)
            .DistinctBy(request => (request.Name.ToUpperInvariant(), request.Version)),
    ];

    private static PackageRequest Parse(ReferenceDirectiveTriviaSyntax directive)
    {
        // Both parts go into a project file, where $, @, % and ; would be evaluated.
        static bool IsMadeOf(string text, string marks) =>
            text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || marks.Contains(c, StringComparison.Ordinal));

        ScriptDiagnostic place = CompileErrors.At(
            directive.GetLocation(), directive.SyntaxTree.FilePath, "Name a package as #r \"nuget: Name, Version\".");
        string[] parts = directive.File.ValueText.TrimStart()[Prefix.Length..].Split(',', 2, StringSplitOptions.TrimEntries);
        string version = parts.Length == 2 ? parts[1] : "*";
        if (!IsMadeOf(parts[0], "._-") || !IsMadeOf(version, ".-+*[](), "))
        {
            throw new RecipeException([place]);
        }

        // NuGet takes a plain version as a minimum, and would use a later one if that one does not exist.
        return new PackageRequest(parts[0], IsMadeOf(version, ".-+") ? $"[{version}]" : version, place);
    }
}
