namespace AstroBeats.Host.Tui;

/// <summary>The frame around the recipe editor: the file above it and the errors below.</summary>
internal sealed class RecipePage(Screen screen) : Page(screen)
{
    public const int ErrorRows = 4;

    private IReadOnlyList<ScriptDiagnostic> known = [];
    private int errorIndex;
    private ScriptDiagnostic? wanted;

    public override string Title => "Recipe";

    public override bool TakesText => true;

    public override IEnumerable<Binding> Bindings =>
    [
        Binding.One("Ctrl+R", "run", "compile the text and run it", Recipe.Apply),
        Binding.One("Ctrl+S", "save", "save the text", () => Screen.AskWhereToSave(Recipe.File, Recipe.SaveText)),
        Binding.One("Ctrl+N", "next error", "go to the next error", () =>
            wanted = Recipe.Errors.Count == 0 ? null : Recipe.Errors[errorIndex = (errorIndex + 1) % Recipe.Errors.Count]),
        new("^Z ^Y", "undo, redo", "undo or redo typing", "", _ => { }),
    ];

    /// <summary>The lines of the text that have an error.</summary>
    public IEnumerable<int> FaultyLines => Recipe.Errors.Where(IsInText).Select(error => error.Line);

    private RecipeDraft Recipe => Session.Recipe;

    public override void Enter() => Recipe.CatchUp();

    /// <summary>The error that the caret should go to, once.</summary>
    public ScriptDiagnostic? TakeJump()
    {
        if (known != Recipe.Errors)
        {
            known = Recipe.Errors;
            errorIndex = 0;
            wanted = Recipe.Errors.Count > 0 ? Recipe.Errors[0] : null;
        }

        (ScriptDiagnostic? jump, wanted) = (wanted, null);
        return jump is not null && IsInText(jump) ? jump : null;
    }

    public override void Draw(Surface surface)
    {
        surface.Heading(
            (Recipe.File is { } file ? RecipePaths.Shown(file) : "Not saved as a file")
                + (Recipe.IsEdited ? ", not run yet" : ""));
        Surface foot = surface.Below(surface.Height - ErrorRows);
        if (Recipe.Errors.Count == 0)
        {
            string hint = Recipe.IsEdited && Recipe.IsBehind
                ? "The pipeline is not what this text says. Ctrl+R makes it so."
                : "Changes made on the Pipeline page are recorded here. Ctrl+R runs what you type.";
            foot.Heading("").Paragraph(0, Session.RunProblem ?? hint, Session.RunProblem is null ? Theme.Faint : Theme.Bad);
            return;
        }

        foot = foot.Heading($"Error {errorIndex + 1} of {Recipe.Errors.Count}");
        int row = 0;
        foreach (ScriptDiagnostic error in Recipe.Errors.Skip(errorIndex))
        {
            row = foot.Paragraph(
                row,
                IsInText(error) ? $"Line {error.Line}: {error.Message}" : error.ToString(),
                row == 0 ? Theme.Bad : Theme.Faint);
        }
    }

    private bool IsInText(ScriptDiagnostic error) => error.Path == Recipe.Location && error.Line > 0;
}
