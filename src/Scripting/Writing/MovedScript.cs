using AstroBeats.Engine;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace AstroBeats.Scripting;

/// <summary>A recipe's text made fit for another folder, and for more statements after it.</summary>
internal static class MovedScript
{
    public static string Text(RecipeOrigin origin, string destination)
    {
        if (origin.Script.Dependencies.Any(file => file.Path == destination))
        {
            throw new UsageException(
                $"The recipe loads {destination}, so it cannot be saved over that file. Choose another name.");
        }

        var text = SourceText.From(origin.Source.Text);
        CompilationUnitSyntax root = CSharpSyntaxTree.ParseText(text, ScriptCompiler.ParseOptions).GetCompilationUnitRoot();
        IEnumerable<SyntaxToken> names =
            root.GetLoadDirectives().Select(d => d.File).Concat(root.GetReferenceDirectives().Select(d => d.File));
        List<TextChange> changes =
        [
            .. from name in names
            let file = origin.Script.Dependencies.FirstOrDefault(f =>
                f.From == origin.Source.Path && f.Reference == name.ValueText)
            where file is not null
            select new TextChange(name.Span, $"\"{Reference(file, destination)}\""),
        ];

        // A script's last statement may go without its semicolon.
        if (root.Members is [.., GlobalStatementSyntax { Statement: ExpressionStatementSyntax last }]
            && last.SemicolonToken.Span.IsEmpty)
        {
            changes.Add(new TextChange(new TextSpan(last.Expression.Span.End, 0), ";"));
        }

        return text.WithChanges(changes.OrderBy(change => change.Span.Start)).ToString();
    }

    private static string Reference(ScriptDependency file, string destination)
    {
        string? there = file.IsAssembly
            ? AssemblyResolver.FileOf(file.Reference, destination)
            : RecipePaths.Resolve(file.Reference, destination);
        string relative = Path.GetRelativePath(Path.GetDirectoryName(destination)!, file.Path)
            .Replace(Path.DirectorySeparatorChar, '/');
        return there == file.Path ? file.Reference
            : RecipePaths.Label(file.Path) != file.Path ? RecipePaths.Label(file.Path)
            : relative;
    }
}
