using System.Globalization;
using System.Text;
using Terminal.Gui.App;
using Terminal.Gui.Drawing;
using Terminal.Gui.Drivers;
using Terminal.Gui.Text;

namespace AstroBeats.Host.Tui;

/// <summary>
/// Sends only the cells that changed, in one write and in the colours that the terminal has. Terminal.Gui's own output has
/// no 256-colour mode and repeats every cell that was drawn, which is slow over SSH.
/// </summary>
internal sealed class SparingOutput(ColorDepth depth) : AnsiOutput(AppModel.FullScreen)
{
    private static readonly (TextStyle Style, string Code)[] Styles =
        [(TextStyle.Bold, ";1"), (TextStyle.Faint, ";2"), (TextStyle.Underline, ";4"), (TextStyle.Reverse, ";7")];

    private (string? Text, Ink? Ink)[,] shown = new (string?, Ink?)[0, 0];

    /// <summary>Makes the next write send every cell, for when something else may have written on the terminal.</summary>
    public void Forget() => shown = new (string?, Ink?)[0, 0];

    public override void Write(IOutputBuffer buffer)
    {
        if (buffer.Contents is { } cells && Changes(cells) is { Length: > 0 } changes)
        {
            Point? caret = GetCursor().IsVisible ? GetCursor().Position : null;
            Write((caret is { } at ? $"\e[?25l{changes}\e[{at.Y + 1};{at.X + 1}H\e[?25h" : changes).AsSpan());
        }
    }

    /// <summary>The text that turns what the terminal shows into <paramref name="cells"/>.</summary>
    public string Changes(Cell[,] cells)
    {
        int rows = cells.GetLength(0);
        int columns = cells.GetLength(1);
        if (shown.GetLength(0) != rows || shown.GetLength(1) != columns)
        {
            shown = new (string?, Ink?)[rows, columns];
        }

        var text = new StringBuilder();
        Ink? pen = null;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0, next = -1; column < columns; column++)
            {
                Cell cell = cells[row, column];
                string grapheme = cell.Grapheme is "" or "\0" ? " " : cell.Grapheme;
                bool wide = grapheme[0] >= 0x1100 && grapheme != Picture.UpperHalf && column + 1 < columns
                    && grapheme.GetColumns() > 1;
                if (shown[row, column] != (grapheme, cell.Attribute))
                {
                    shown[row, column] = (grapheme, cell.Attribute);
                    if (column != next)
                    {
                        text.Append(CultureInfo.InvariantCulture, $"\e[{row + 1};{column + 1}H");
                    }

                    Ink ink = cell.Attribute ?? Theme.Plain;
                    text.Append(Select(ink, pen)).Append(grapheme);
                    pen = ink;
                    next = wide ? -1 : column + 1;
                }

                if (wide)
                {
                    shown[row, ++column] = default;
                }
            }
        }

        return text.Length == 0 ? "" : text.Append("\e[0m").ToString();
    }

    // Only what differs from the pen is said, except that a style can only be dropped by starting afresh.
    private string Select(Ink ink, Ink? pen)
    {
        bool afresh = pen?.Style != ink.Style;
        Ink old = afresh ? Theme.Plain : pen!.Value;
        string Change(Color from, Color to, bool background) => from == to ? "" : TerminalColors.Code(to, depth, background);
        string codes =
            (afresh ? ";0" + string.Concat(Styles.Where(one => (ink.Style & one.Style) != 0).Select(one => one.Code)) : "")
            + Change(old.Foreground, ink.Foreground, background: false)
            + Change(old.Background, ink.Background, background: true);
        return codes.Length == 0 ? "" : $"\e[{codes[1..]}m";
    }
}
