using System.Globalization;
using Terminal.Gui.Text;

namespace AstroBeats.Host.Tui;

/// <summary>What the pages are drawn on.</summary>
internal interface ICanvas
{
    ColorDepth Depth { get; }

    void Write(int column, int row, string text, Ink ink);

    /// <summary>Calls <paramref name="click"/> with the column and row, within the area, of a mouse click.</summary>
    void OnClick(Rectangle area, Action<int, int> click);
}

/// <summary>A rectangle of the screen. Positions count from its corner, and nothing is drawn outside it.</summary>
internal readonly record struct Surface(ICanvas Canvas, Rectangle Area)
{
    /// <summary>The width of a column of <see cref="Figures"/>.</summary>
    public const int FigureWidth = 32;

    public int Width => Area.Width;

    public int Height => Area.Height;

    public Surface Part(int column, int row, int width, int height) => this with
    {
        Area = Rectangle.Intersect(Area, new Rectangle(Area.X + column, Area.Y + row, Math.Max(0, width), Math.Max(0, height))),
    };

    public Surface Rows(int first, int count) => Part(0, first, Width, count);

    public Surface Below(int row) => Rows(row, Height - row);

    /// <summary>The parts on either side of a rule drawn at <paramref name="column"/>.</summary>
    public (Surface Left, Surface Right) Split(int column)
    {
        for (int row = 0; row < Height; row++)
        {
            Write(column, row, "│", Theme.Faint);
        }

        return (Part(0, 0, column, Height), Part(column + 2, 0, Width - column - 2, Height));
    }

    /// <summary>Writes one line, cut short with an ellipsis if it must be, and returns the column after it.</summary>
    public int Write(int column, int row, string text, Ink? ink = null)
    {
        if (row < 0 || row >= Height || column < 0 || column >= Width)
        {
            return column;
        }

        string shown = Fit(Harmless(text), Width - column);
        Canvas.Write(Area.X + column, Area.Y + row, shown, ink ?? Theme.Plain);
        return column + shown.GetColumns();
    }

    public void WriteRight(int row, string text, Ink? ink = null) =>
        Write(Math.Max(0, Width - Harmless(text).GetColumns()), row, text, ink);

    /// <summary>Writes wrapped text and returns the row after it.</summary>
    public int Paragraph(int row, string text, Ink? ink = null)
    {
        foreach (string line in Wrap(text, Width))
        {
            Write(0, row++, line, ink);
        }

        return row;
    }

    /// <summary>Draws a rule with a title and returns what is below it.</summary>
    public Surface Heading(string title)
    {
        int end = Write(0, 0, title.Length > 0 ? title + " " : "", Theme.Strong);
        Write(end, 0, new string('─', Math.Max(0, Width - end)), Theme.Faint);
        return Below(1);
    }

    /// <summary>Lists named numbers, in as many columns as there is room for.</summary>
    public void Figures(IEnumerable<KeyValuePair<string, double>> figures)
    {
        foreach (var (index, (name, value)) in figures.Where(figure => !double.IsNaN(figure.Value))
            .Take((Width + 1) / FigureWidth * Height).Index())
        {
            Surface line = Part(index / Height * FigureWidth, index % Height, FigureWidth - 2, 1);
            line.Write(0, 0, name, Theme.Faint);
            line.WriteRight(0, " " + Numbers.Short(value));
        }
    }

    public void Clear(Ink? ink = null)
    {
        for (int row = 0; row < Height; row++)
        {
            Write(0, row, new string(' ', Width), ink);
        }
    }

    public void OnClick(Action<int, int> click) => Canvas.OnClick(Area, click);

    /// <summary>Draws the part of a list around its selected item, giving each item its own row.</summary>
    public void List(int count, int selected, Action<Surface, int> draw, Action<int> choose)
    {
        int first = Math.Clamp(selected - (Height / 2), 0, Math.Max(0, count - Height));
        for (int index = first; index < Math.Min(count, first + Height); index++)
        {
            draw(Rows(index - first, 1), index);
        }

        Rows(0, count - first).OnClick((_, row) => choose(first + row));
    }

    public static List<string> Wrap(string text, int width) =>
    [
        .. text.Split('\n')
            .SelectMany(line => TextFormatter.WordWrapText(Harmless(line), Math.Max(1, width)).DefaultIfEmpty("")),
    ];

    // A file's name or a plugin's message must not be able to send the terminal a command.
    private static string Harmless(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    private static string Fit(string text, int width)
    {
        if (text.GetColumns() <= width)
        {
            return text;
        }

        int length = 0;
        for (int used = 0; length < text.Length;)
        {
            string next = StringInfo.GetNextTextElement(text, length);
            if ((used += next.GetColumns()) >= width)
            {
                break;
            }

            length += next.Length;
        }

        return text[..length] + "…";
    }
}
