using System.Globalization;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>What could make a result untrustworthy, each with a verdict.</summary>
internal static class QualityChecks
{
    // Rules of thumb. A spine is about 1 µm across.
    private const double MostDriftMicrons = 2, MostBleaching = 0.3, MostSaturation = 1e-5, MostFalseDiscoveries = 0.1;
    private const string Unmeasured = "Not measured";

    public static string Of(Subject subject, Table? sensitivity)
    {
        Table rejections = ResultTables.Rejections(subject.Result.Record) with { Columns = ["Stage", "Reason", "Count"] };
        string[] plots = [Drift(subject), Bleaching(subject), sensitivity is null ? "" : SensitivityFigure.Of(sensitivity)];
        string[] checks = [FalseDiscoveries(subject.Result), Saturation(subject), Scale(subject)];
        return Html.Grid(checks) + Html.Grid(
            [.. plots, Offset(subject.Result), Html.Figure("Rejected candidates", rejections.Rows.Any()
                ? Html.Table(rejections)
                : Html.Note("No stage rejected any."))]);
    }

    private static string Check(string title, string verdict, bool? isGood, string note, Plot? plot = null)
    {
        string style = isGood switch { true => "good", false => "care", _ => "" };
        return Html.Figure(title, $"<p class=\"verdict {style}\">{Html.Escape(verdict)}</p>{plot?.ToSvg()}", note);
    }

    private static string Percent(double share) => Html.Number(Math.Round(100 * share, share is > 0 and < 0.001 ? 5 : 1)) + "%";

    private static string FalseDiscoveries(MovieResult result) =>
        result.FalseDiscoveryRate is double rate && double.IsFinite(rate)
            ? Check("False discovery rate",
                $"{Percent(rate)}, or about {Html.Count((int)Math.Round(rate * result.Detected.Count), "event")}",
                rate <= MostFalseDiscoveries,
                "The recipe's own estimate of the share of its events that are false.")
            : Check("False discovery rate", Unmeasured, null, "No stage of this recipe estimates it.");

    private static string Scale(Subject subject)
    {
        CalibrationRecord scale = subject.Result.Record.Calibration;
        bool known = scale.PixelSizeSource != CalibrationRecord.Assumed && scale.FrameRateSource != CalibrationRecord.Assumed;
        return Check("Calibration", $"{Html.Number(scale.PixelSize)} µm a pixel, {Html.Number(scale.FrameRate)} Hz", known,
            $"Pixel size: {scale.PixelSizeSource}. Frame rate: {scale.FrameRateSource}." + (known
                ? ""
                : " Set them with --pixel-size and --frame-rate."));
    }

    private static string Offset(MovieResult result)
    {
        const string Title = "Camera offset";
        if (result.Camera is not { } camera)
        {
            return Check(Title, Unmeasured, null, "No stage of this recipe estimates it.");
        }

        bool isKnown = camera.Source != OffsetSource.Assumed;
        string note = "The value of a pixel in the dark. F0 is counted from it." + (isKnown ? "" : " ΔF/F0 may be too low.");
        return Check(Title, QualityAccount.Offset(camera), isKnown, note);
    }

    // A camera's ceiling is 2ⁿ − 1, or shows as a pile of pixels at one greatest value.
    private static string Saturation(Subject subject)
    {
        if (subject.Result.Events.Count(QualityAccount.IsSaturated) is > 0 and int events)
        {
            const string Note = $"Their amplitudes are too low. They have 1 in the column {EventColumns.Saturated}.";
            return Check("Saturation", Html.Count(events, "saturated event"), false, Note);
        }

        if (subject.Sample is not { } sample)
        {
            return Check("Saturation", Unmeasured, null, "It needs the movie.");
        }

        bool piled = sample.ShareAtMaximum > 1e-4 && sample.ShareAtMaximum * sample.Frames.Length * sample.Mean.Length > 20;
        double share = piled || (sample.Maximum >= 255 && double.IsPow2(sample.Maximum + 1.0)) ? sample.ShareAtMaximum : 0;
        return Check(
            "Saturation", share > 0 ? $"{Percent(share)} of pixels are at the ceiling" : "None seen", share <= MostSaturation,
            $"The greatest value in {Html.Count(sample.Frames.Length, "sampled frame")} is {Html.Number(sample.Maximum)}."
            + (share > MostSaturation ? " Amplitudes there are too low." : ""));
    }

    private static string Drift(Subject subject)
    {
        if (subject.Result.Drift is not { Count: > 0 } drift)
        {
            return Check("Drift", Unmeasured, null, "No stage of this recipe measured or removed motion.");
        }

        Calibration scale = subject.Result.Calibration;
        double greatest = drift.Max(shift => double.Hypot(shift.Y, shift.X)) * scale.PixelSize;
        Plot plot = StabilityFigures.Drift(subject)!.Panels[0];
        return Check("Drift", greatest == 0
            ? "None found"
            : $"Up to {Html.Number(greatest)} µm ({Html.Number(greatest / scale.PixelSize)} px)", greatest <= MostDriftMicrons,
            "Measured and removed before detection. Blue is downwards and grey to the right.", plot);
    }

    private static string Bleaching(Subject subject)
    {
        if (subject.Sample is not { } sample || StabilityFigures.Brightness(subject) is not { Panels: [Plot plot] })
        {
            return Check("Bleaching", Unmeasured, null, subject.Sample is null
                ? "It needs the movie."
                : "The resting brightness is not above 0.");
        }

        var (first, last) = StabilityFigures.FirstAndLast(sample);
        double loss = 1 - (last / first);
        return Check("Bleaching",
            string.Create(
                CultureInfo.InvariantCulture, $"{Math.Abs(100 * loss):0}% {(loss >= 0 ? "dimmer" : "brighter")} at the end"),
            Math.Abs(loss) <= MostBleaching,
            (sample.IsAboveBackground
                ? "The dendrites above the background"
                : "The whole field, with the camera's offset") + ", last tenth against first.", plot);
    }
}
