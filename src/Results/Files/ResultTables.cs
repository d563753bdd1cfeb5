namespace AstroBeats.Results;

/// <summary>The tables of a result folder.</summary>
internal static class ResultTables
{
    /// <summary>The frame counted from the start of the file, written when <c>--frames</c> left some out.</summary>
    public const string FileFrame = "file_frame";

    public static Table Events(MovieResult result)
    {
        IReadOnlyList<string> columns = result.Events.Columns;
        int skipped = result.Record.Input.Selection.FirstFrame ?? 0;
        object?[] Row(Transient transient)
        {
            var cells = new List<object?> { transient.Id, transient.Peak.Frame, transient.Peak.Y, transient.Peak.X, transient.Kind };
            foreach (string column in columns)
            {
                cells.Add(transient[column]);
            }

            return skipped > 0 ? [.. cells, transient.Peak.Frame + skipped] : cells.ToArray();
        }

        string[] header = ["id", "frame", "y", "x", "kind", .. columns];
        return new(skipped > 0 ? [.. header, FileFrame] : header, result.Events.Select(Row));
    }

    public static Table ActionPotentials(MovieResult result) => new(
        ["id", "frame", "time_s", "first_frame", "last_frame", "coverage"],
        result.ActionPotentials.Select((spike, index) => new object?[]
        {
            index + 1, spike.Frame, spike.Frame / result.Calibration.FrameRate, spike.FirstFrame, spike.LastFrame, spike.Coverage,
        }));

    public static Table Traces(MovieResult result)
    {
        IEnumerable<object?[]> Rows()
        {
            double rate = result.Calibration.FrameRate;
            foreach (Transient transient in result.Events)
            {
                for (int i = 0; transient.Trace is { } trace && i < trace.DeltaFOverF0.Length; i++)
                {
                    yield return [transient.Id, trace.Start + i, (trace.Start + i) / rate, trace.DeltaFOverF0.Span[i], trace.F0];
                }
            }
        }

        return new(["id", "frame", "time_s", "dff", "f0"], Rows());
    }

    public static Table Sites(Sites sites) => new(
        ["site", "y", "x", "kind", "events", "frequency_per_min", "mean_amplitude_dff"],
        sites.Select(
            site => new object?[] { site.Id, site.Y, site.X, site.Kind, site.EventCount, site.FrequencyPerMinute, site.MeanAmplitude }));

    public static Table Drift(Drift drift)
    {
        IEnumerable<object?[]> Rows()
        {
            for (int frame = 0; frame < drift.Count; frame++)
            {
                yield return [frame, drift[frame].Y, drift[frame].X];
            }
        }

        return new(["frame", "y_px", "x_px"], Rows());
    }

    /// <summary>One row, so that the summaries of many movies can be stacked.</summary>
    public static Table Summary(MovieResult result, string movie) =>
        new(["movie", .. result.Summary.Keys], [[movie, .. result.Summary.Values]]);

    public static Table Rejections(RunRecord record) => new(
        ["stage", "reason", "count"],
        record.Stages.SelectMany(
            stage => stage.Rejected.Keys.Select(reason => new object?[] { stage.Name, reason, stage.Rejected[reason] })));
}
