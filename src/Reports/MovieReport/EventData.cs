using System.Text;
using System.Text.Json;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>
/// The events as JSON for the report's script. The encoder escapes every character that could end the script element.
/// </summary>
internal static class EventData
{
    // A trace is stored as whole steps of its greatest value, which is finer than it is drawn.
    private const int TraceSteps = 300;

    public static string ToJson(Subject subject, EventCrops crops)
    {
        Events events = subject.Result.Events;
        IReadOnlyList<string> columns = events.Columns;
        MovieResult result = subject.Result;
        var words = new List<(string Column, Func<Transient, string?> Of)>();
        if (result.IsReviewed)
        {
            words.Add((EventTables.Review, transient => EventTables.Word(result.Review.SourceOf(transient).Verdict)));
        }

        if (result.Regions.Names.Count > 1)
        {
            words.Add((EventTables.RegionColumn(columns), result.RegionOf));
        }

        var stream = new MemoryStream();
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteNumber("rate", subject.Result.Calibration.FrameRate);
        json.WriteStartArray("times");
        subject.Result.Calibration.FrameTimes?.ToList().ForEach(json.WriteNumberValue);
        json.WriteEndArray();
        json.WriteNumber("strongest", subject.ByStrength()[0].Id);
        json.WriteNumber("tileSide", EventCrops.Side);
        json.WriteNumber("tilesPerRow", EventCrops.TilesPerRow);
        string[] leading = [.. EventTables.Leading, .. words.Select(word => word.Column)];
        json.WriteStartArray("headings");
        foreach (string column in leading.Concat(columns))
        {
            json.WriteStringValue(ColumnNames.Heading(column));
        }

        json.WriteEndArray();
        json.WriteStartArray("events");
        foreach (Transient transient in events)
        {
            subject.Cancellation.ThrowIfCancellationRequested();
            json.WriteStartObject();
            if (QualityAccount.IsSaturated(transient))
            {
                json.WriteBoolean("saturated", true);
            }

            json.WriteStartArray("cells");
            WriteWhole(json, [transient.Id, transient.Peak.Frame, transient.Peak.Y, transient.Peak.X]);
            json.WriteStringValue(transient.Kind);
            foreach (var (_, wordOf) in words)
            {
                json.WriteStringValue(wordOf(transient) ?? "");
            }

            foreach (string column in columns)
            {
                json.WriteRawValue(
                    double.IsFinite(transient[column]) ? Table.Number(transient[column]) : "null",
                    skipInputValidation: true);
            }

            json.WriteEndArray();
            WritePictures(json, subject, transient, crops[transient]);
            WriteTrace(json, EventTrace.Exists(transient, subject.Movie) ? subject.TraceOf(transient) : null);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    // Positions are on the steadied picture of the neuron.
    private static void WritePictures(Utf8JsonWriter json, Subject subject, Transient transient, EventCrops.Strip? strip)
    {
        var (down, right) = subject.ShiftAt(transient.Peak.Frame);
        var path = new StringBuilder();
        foreach (int[] loop in subject.OutlineOf(transient).Loops)
        {
            path.Append(FormattableString.Invariant($"M{loop[1] - right} {loop[0] - down}"));
            for (int i = 2; i < loop.Length; i += 2)
            {
                int step = loop[i] - loop[i - 2] + loop[i + 1] - loop[i - 1];
                path.Append(loop[i] == loop[i - 2] ? 'h' : 'v').Append(step < 0 ? "-" : "").Append(Math.Abs(step));
            }

            path.Append('z');
        }

        json.WriteString("outline", path.ToString());
        json.WriteStartArray("at");
        WriteWhole(json, [transient.Peak.X - right, transient.Peak.Y - down]);
        json.WriteEndArray();
        if (strip is not null)
        {
            json.WriteStartArray("crop");
            WriteWhole(json, [strip.FirstTile, strip.Region.Left - right, strip.Region.Top - down, strip.Region.Width]);
            WriteWhole(json, strip.Frames);
            json.WriteEndArray();
        }
    }

    private static void WriteTrace(Utf8JsonWriter json, EventTrace? trace)
    {
        float greatest = 0;
        foreach (float value in trace?.Values ?? [])
        {
            greatest = float.IsFinite(value) ? Math.Max(greatest, Math.Abs(value)) : greatest;
        }

        if (trace is null || greatest == 0)
        {
            return;
        }

        json.WriteNumber("start", trace.Start);
        json.WriteNumber("step", greatest / TraceSteps);
        json.WriteString("unit", trace.Unit);
        json.WriteStartArray("trace");
        foreach (float value in trace.Values)
        {
            json.WriteRawValue(
                float.IsFinite(value) ? Table.Number(Math.Round(value / greatest * TraceSteps)) : "null",
                skipInputValidation: true);
        }

        json.WriteEndArray();
    }

    private static void WriteWhole(Utf8JsonWriter json, int[] numbers)
    {
        foreach (int number in numbers)
        {
            json.WriteNumberValue(number);
        }
    }
}
