using Terminal.Gui.Drawing;

namespace AstroBeats.Host.Tui;

/// <summary>The console's inks. Text keeps the terminal's own background, and never relies on colour alone.</summary>
internal static class Theme
{
    public static readonly Ink Plain = new(Color.None, Color.None);
    public static readonly Ink Strong = Plain with { Style = TextStyle.Bold };
    public static readonly Ink Faint = Plain with { Style = TextStyle.Faint };
    public static readonly Ink Selected = Plain with { Style = TextStyle.Reverse };
    public static readonly Ink Accent = Of(ColorName16.Cyan);
    public static readonly Ink Key = Accent with { Style = TextStyle.Bold };
    public static readonly Ink Good = Of(ColorName16.Green);
    public static readonly Ink Caution = Of(ColorName16.Yellow);
    public static readonly Ink Added = Of(ColorName16.Magenta);
    public static readonly Ink Bad = Of(ColorName16.Red) with { Style = TextStyle.Bold };

    /// <summary>For Terminal.Gui's editor and text field.</summary>
    public static Scheme Scheme { get; } = new(Plain)
    {
        Focus = Plain,
        Editable = Plain,
        Active = Selected,
        Highlight = Selected,
        Code = Plain,
        CodeComment = Faint,
        CodeKeyword = Added with { Style = TextStyle.Bold },
        CodeString = Good,
        CodeNumber = Caution,
        CodeConstant = Caution,
        CodeType = Accent,
        CodeFunctionName = Accent,
        CodePreprocessor = Added,
        CodeOperator = Plain,
        CodePunctuation = Plain,
        CodeIdentifier = Plain,
        CodeAttribute = Accent,
    };

    /// <summary>How a verdict looks: its sign and ink in text, and its outline in a picture.</summary>
    public static (string Sign, Ink Ink, Mark Mark) Of(Verdict verdict) => verdict switch
    {
        Verdict.Accepted => ("✓", Good, new Mark(new Color(60, 240, 90), "a")),
        Verdict.Rejected => ("✗", Bad, new Mark(new Color(255, 60, 60), "x")),
        Verdict.Added => ("+", Added, new Mark(new Color(255, 90, 255), "m")),
        _ => ("·", Accent, new Mark(new Color(0, 215, 255), "o")),
    };

    private static Ink Of(ColorName16 name) => new(new Color(name), Color.None);
}
