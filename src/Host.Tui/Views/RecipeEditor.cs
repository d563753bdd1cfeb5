using Terminal.Gui.Drawing;
using Terminal.Gui.Editor;
using Terminal.Gui.Editor.Document;
using Terminal.Gui.Editor.Highlighting;
using Terminal.Gui.Editor.Rendering;

namespace AstroBeats.Host.Tui;

/// <summary>
/// Terminal.Gui's editor, set up for C#, kept in step with the recipe's draft, and with its faulty lines underlined.
/// </summary>
internal sealed class RecipeEditor : Editor, IVisualLineTransformer
{
    private readonly RecipeDraft draft;
    private readonly RecipePage page;
    private IReadOnlyList<ScriptDiagnostic>? marked;

    // Anchors move with the text, so that a mark stays on its line while lines above it are added.
    private List<TextAnchor> faults = [];

    public RecipeEditor(RecipeDraft draft, RecipePage page)
    {
        this.draft = draft;
        this.page = page;
        GutterOptions = GutterOptions.LineNumbers;
        ConvertTabsToSpaces = true;
        ContextMenu = null;
        ContentChanged += (_, _) => draft.Text = Text;
    }

    public void Refresh()
    {
        HighlightingDefinition ??= HighlightingManager.Instance.GetDefinition("C#");
        if (Text != draft.Text)
        {
            Document = new TextDocument(draft.Text);
            marked = null;
            CaretOffset = 0;
        }

        TextDocument document = Document!;
        DocumentLine LineAt(int number) => document.GetLineByNumber(Math.Min(number, document.LineCount));
        if (marked != draft.Errors)
        {
            marked = draft.Errors;
            faults = [.. page.FaultyLines.Select(line => document.CreateAnchor(LineAt(line).Offset))];
            LineTransformers.Remove(this);
            LineTransformers.Add(this);
        }

        if (page.TakeJump() is { } error)
        {
            ClearSelection();
            CaretOffset = LineAt(error.Line).Offset + Math.Clamp(error.Column - 1, 0, LineAt(error.Line).Length);
        }
    }

    public void Transform(CellVisualLine line)
    {
        if (faults.Exists(fault => !fault.IsDeleted && fault.Line == line.DocumentLine.LineNumber))
        {
            foreach (CellVisualLineElement element in line.Elements)
            {
                element.Attribute = Theme.Bad with { Style = TextStyle.Underline };
            }
        }
    }

    /// <summary>Takes what the terminal pastes. The editor by itself would paste from the server's clipboard instead.</summary>
    public void Paste(string text)
    {
        Document!.Replace(HasSelection ? SelectionStart : CaretOffset, SelectionLength, text.ReplaceLineEndings("\n"));
        ClearSelection();
    }
}
