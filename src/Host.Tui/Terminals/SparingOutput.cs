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
        int rows = cells.GetLength(0), columns = cells.GetLength(1);
        if (shown.GetLength(0) != rows || shown.GetLength(1) != columns)
        {
            shown = new (string?, Ink?)[rows, columns];
        }

        var text = new StringBuilder();
        string pen = "";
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

                    string wanted = Select(cell.Attribute ?? Theme.Plain);
                    text.Append(wanted == pen ? "" : wanted).Append(grapheme);
                    (pen, next) = (wanted, wide ? -1 : column + 1);
                }

                if (wide)
                {
                    shown[row, ++column] = default;
                }
            }
        }

        return text.Length == 0 ? "" : text.Append("\e[0m").ToString();
    }

    private string Select(Ink ink) => string.Concat(
        "\e[0" + string.Concat(Styles.Where(style => (ink.Style & style.Style) != 0).Select(style => style.Code)),
        TerminalColors.Code(ink.Foreground, depth, background: false),
        TerminalColors.Code(ink.Background, depth, background: true),
        "m");
}
