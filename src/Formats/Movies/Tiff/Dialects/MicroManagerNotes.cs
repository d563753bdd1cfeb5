using System.Text.Json;

namespace AstroBeats.Formats;

/// <summary>
/// What is left of Micro-Manager's JSON in a stack that ImageJ saved again: its summary, and each image's tags.
/// </summary>
internal sealed class MicroManagerNotes(ImageJNotes notes, TiffBytes tiff)
{
    private const string Source = "Micro-Manager's summary";

    private readonly JsonElement summary = Json(notes.Info);

    /// <summary>Offers the frames' stamps, or else the acquisition's interval, unless images have been taken out since.</summary>
    /// <param name="stated">ImageJ's interval. One that differs from the summary's was set by hand, and stands.</param>
    /// <param name="chosen">The images that are the frames.</param>
    /// <param name="images">How many the stack holds.</param>
    /// <param name="findings">Receives the offer.</param>
    public void OfferRate(double? stated, List<int> chosen, int images, Findings findings)
    {
        const double Rounding = 1e-6;
        if (summary.Number("Interval_ms") / 1000 is not { } interval
            || (stated > 0 && Math.Abs(stated.Value - interval) > Rounding))
        {
            return;
        }

        findings.OfferTimes(TimesOf(chosen), "Micro-Manager's time stamps", interval);
        double? slices = summary.Number("Slices");
        if (stated > 0 || summary.Number("Frames") * summary.Number("Channels") * slices == images)
        {
            double? exposure = (ExposureIn(summary) ?? ExposureIn(Json(notes.LabelOf(0)))) / 1000;
            MicroManagerStack.OfferInterval(interval, exposure * Math.Max(1, slices ?? 1), Source, findings);
        }
        else if (interval > 0 && !findings.HasFrameRate)
        {
            findings.Notes.Add(FormattableString.Invariant(
                $"It was cut from a Micro-Manager recording of a frame every {1000 * interval:G6} ms, which may not hold."));
        }
    }

    private static double? ExposureIn(JsonElement tags) =>
        tags.Number("Exposure-ms") ?? tags.Number("Exposure_ms") ?? tags.Number("Exposure");

    // A label may have the image's file name on its first line.
    private static JsonElement Json(string text) =>
        text.IndexOf('{') is >= 0 and int start ? JsonFields.Parse(text[start..]) : default;

    private List<double> TimesOf(List<int> images) => images.ConvertAll(image =>
    {
        tiff.CheckProgress();
        return Json(notes.LabelOf(image)).Number("ElapsedTime-ms") / 1000 ?? double.NaN;
    });
}
