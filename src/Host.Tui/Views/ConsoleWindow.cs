using System.Text;
using Terminal.Gui.App;
using Terminal.Gui.Input;
using Terminal.Gui.ViewBase;
using Terminal.Gui.Views;

namespace AstroBeats.Host.Tui;

/// <summary>
/// Joins a <see cref="Screen"/> to Terminal.Gui: keys go to it, and the canvas, the field and the editor follow it.
/// </summary>
internal sealed class ConsoleWindow : Runnable
{
    private readonly IApplication app;
    private readonly Screen screen;
    private readonly TextField field = new() { Y = Pos.AnchorEnd(ScreenFrame.FootRows), Width = Dim.Fill(), Visible = false };
    private readonly RecipeEditor editor;
    private Question? asked;

    public ConsoleWindow(IApplication app, Screen screen, ColorDepth depth)
    {
        this.app = app;
        this.screen = screen;
        SetScheme(Theme.Scheme);
        editor = new RecipeEditor(screen.Session.Recipe, screen.Recipe)
        {
            Y = 2,
            Width = Dim.Fill(),
            Height = Dim.Fill(ScreenFrame.FootRows + RecipePage.ErrorRows),
            Visible = false,
        };
        Add(new CanvasView(screen, depth, Follow) { Width = Dim.Fill(), Height = Dim.Fill() }, editor, field);
        field.TextChanged += (_, _) =>
        {
            asked?.Text = field.Text;
            SetNeedsDraw();
        };
        editor.ContentChanged += (_, _) => SetNeedsDraw();

        // Terminal.Gui's own keys would quit on Esc, suspend on Ctrl+Z and move the focus out of the field.
        app.Keyboard.KeyBindings.Clear();
        app.Keyboard.KeyDown += OnKey;
        app.Paste += (_, paste) =>
        {
            if (editor.Visible && asked is null)
            {
                paste.Handled = true;
                editor.Paste(paste.Text);
            }
        };
    }

    /// <summary>Catches up with background work and with the playing movie. Returns whether anything changed.</summary>
    public bool Update()
    {
        bool changed = screen.Update();
        if (changed)
        {
            Follow();
        }

        return changed;
    }

    protected override void Dispose(bool disposing)
    {
        app.Keyboard.KeyDown -= OnKey;
        base.Dispose(disposing);
    }

    private static string NameOf(Key key) =>
        !key.IsCtrl && !key.IsAlt && key.AsRune is { Value: > ' ' } rune && !Rune.IsControl(rune)
            ? rune.ToString()
            : key.ToString();

    private void OnKey(object? sender, Key key)
    {
        if (!key.IsModifierOnly)
        {
            key.Handled = screen.Press(NameOf(key));
            Follow();
        }
    }

    private void Follow()
    {
        if (screen.Session.HasEnded)
        {
            app.RequestStop(this);
        }

        editor.Visible = screen.Page == screen.Recipe && screen.Question is not { Choices.Count: > 2 };
        if (editor.Visible)
        {
            editor.Refresh();
        }

        bool isNew = asked != screen.Field;
        field.Visible = (asked = screen.Field) is not null;
        (asked is not null ? field : editor.Visible ? editor : (View?)null)?.SetFocus();
        if (asked is { Text: var text } && (isNew || field.Text != text))
        {
            field.X = asked.Label.Length + 1;
            field.Text = text;
            field.ClearAllSelection();
            _ = isNew && asked.SelectsText ? field.SelectAll() : field.MoveEnd();
        }

        SetNeedsDraw();
    }
}
