using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary><c>overview.png</c>: the neuron with its events outlined, beside the figures that matter most.</summary>
internal static class Overview
{
    private const int Side = 1024;
    private const int Margin = 28;
    private const int Night = 0x0B0E16;

    public static void Write(Stream stream, Subject subject)
    {
        Region field = subject.Bounds.Region;
        float zoom = (float)Side / Math.Max(field.Height, field.Width);
        int height = Math.Max(1, (int)Math.Round(field.Height * zoom));
        int width = Math.Max(1, (int)Math.Round(field.Width * zoom));
        int inner = Math.Max(height, OverviewPanel.LeastHeight);
        int room = Math.Max(width, 160);
        var place = new Region(Margin + ((inner - height) / 2), Margin + ((room - width) / 2), height, width);
        var canvas = new Canvas(inner + (2 * Margin), room + OverviewPanel.Width + (4 * Margin), Night);
        new OverviewPanel(canvas, subject, new Region(Margin, room + (5 * Margin / 2), inner, OverviewPanel.Width)).Draw();
        GreyImage background = subject.Background;
        canvas.Draw(background.Pixels, background.Height, background.Width, place);
        LeftOutMarks.HatchAreas(canvas, subject, place);
        DrawEvents(canvas, subject, place, zoom);

        var (pixels, label) = subject.ScaleBar();
        int bar = Math.Max(2, (int)Math.Round(pixels * zoom));
        int left = place.Left + 24;
        int bottom = place.Bottom - 22;
        canvas.Fill(left - 12, bottom - 42, left + Math.Max(bar, (int)Lettering.Measure(label, 15)) + 12, bottom + 12, 0, 130);
        canvas.Fill(left, bottom - 5, left + bar, bottom, 0xFFFFFF);
        canvas.Write(label, left, bottom - 15, 15, 0xFFFFFF);
        Png.Write(stream, canvas.Pixels, canvas.Height, canvas.Width);
    }

    // Larger outlines go underneath, so that a spine's event shows within a dendritic one.
    private static void DrawEvents(Canvas canvas, Subject subject, Region place, float zoom)
    {
        List<Transient> events = [.. subject.Result.Events];
        events.Sort(
            (a, b) =>
                subject.OutlineOf(b).Extent.Area - subject.OutlineOf(a).Extent.Area is not 0 and int order ? order : a.Id - b.Id);
        float thickness = zoom > 6 ? 3.5f : events.Count > 600 ? 1.2f : 1.9f;
        foreach (Transient transient in events)
        {
            Outline outline = subject.OutlineOf(transient);
            var (down, right) = subject.ShiftAt(transient.Peak.Frame);
            float X(float x) => Math.Clamp(place.Left + ((x - right) * zoom), place.Left, place.Right);
            float Y(float y) => Math.Clamp(place.Top + ((y - down) * zoom), place.Top, place.Bottom);
            foreach (int[] loop in outline.Loops)
            {
                // Cutting each corner by half a pixel turns staircases into slopes.
                for (int i = 0; i < loop.Length; i += 2)
                {
                    int next = (i + 2) % loop.Length;
                    int after = (i + 4) % loop.Length;
                    float y = loop[next];
                    float x = loop[next + 1];
                    float inY = Math.Sign(y - loop[i]) / 2f;
                    float inX = Math.Sign(x - loop[i + 1]) / 2f;
                    float outY = Math.Sign(loop[after] - y) / 2f;
                    float outX = Math.Sign(loop[after + 1] - x) / 2f;
                    canvas.Line(X(loop[i + 1] + inX), Y(loop[i] + inY), X(x - inX), Y(y - inY), thickness);
                    canvas.Line(X(x - inX), Y(y - inY), X(x + outX), Y(y + outY), thickness);
                }
            }

            if (Math.Max(outline.Extent.Height, outline.Extent.Width) * zoom < 6)
            {
                canvas.Line(
                    X(transient.Peak.X + 0.5f),
                    Y(transient.Peak.Y + 0.5f),
                    X(transient.Peak.X + 0.5f),
                    Y(transient.Peak.Y + 0.5f),
                    6);
            }

            canvas.Paint(KindColours.Of(transient.Kind), 235);
        }
    }
}
