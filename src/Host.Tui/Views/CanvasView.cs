using Terminal.Gui.Input;
using Terminal.Gui.ViewBase;

namespace AstroBeats.Host.Tui;

/// <summary>The view that the pages are drawn on. It passes on clicks to whatever was drawn under them.</summary>
internal sealed class CanvasView(Screen screen, ColorDepth depth, Action changed) : View, ICanvas
{
    private readonly List<(Rectangle Area, Action<int, int> Click)> targets = [];

    public ColorDepth Depth => depth;

    public void Write(int column, int row, string text, Ink ink)
    {
        SetAttribute(ink);
        AddStr(column, row, text);
    }

    public void OnClick(Rectangle area, Action<int, int> click) => targets.Add((area, click));

    protected override bool OnClearingViewport() => true;

    protected override bool OnDrawingContent(DrawContext? context)
    {
        targets.Clear();
        ScreenFrame.Draw(new Surface(this, new Rectangle(Point.Empty, Viewport.Size)), screen);
        return true;
    }

    protected override bool OnMouseEvent(Mouse mouse)
    {
        if (mouse.Flags is MouseFlags.WheeledUp or MouseFlags.WheeledDown)
        {
            bool up = mouse.Flags == MouseFlags.WheeledUp;
            screen.Press(
                screen.Page == screen.Movie && screen.Question is null ? (up ? "+" : "-") : (up ? "CursorUp" : "CursorDown"));
        }
        else if (mouse is { Flags: MouseFlags.LeftButtonPressed, Position: { } at } && screen.Question is null
            && targets.FindLast(target => target.Area.Contains(at)) is (var area, { } click))
        {
            screen.Session.Status = null;
            screen.Session.Try(() => click(at.X - area.X, at.Y - area.Y));
        }
        else
        {
            return true;
        }

        changed();
        return true;
    }
}
