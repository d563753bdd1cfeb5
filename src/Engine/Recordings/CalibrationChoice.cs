namespace AstroBeats.Engine;

/// <summary>Decides a movie's scale: a flag, else plausible metadata, else the paper's microscope with a warning.</summary>
internal static class CalibrationChoice
{
    private const double PaperPixelSize = 0.16, PaperFrameRate = 10;

    public static CalibrationRecord Decide(MovieInfo info, RecordingOptions options, ICollection<string> warnings)
    {
        (double Value, string Source) Choose(double? given, double? stated, string? source, bool plausible, Quantity quantity)
        {
            if (given is { } value)
            {
                return double.IsFinite(value) && value > 0
                    ? (value, quantity.Flag)
                    : throw new UsageException($"{quantity.Flag} must be a number above 0, in {quantity.Unit}.");
            }

            if (stated is { } found && plausible)
            {
                return (found, source ?? "the file");
            }

            string cause = stated is null
                ? $"The file gives no {quantity.Name}"
                : FormattableString.Invariant(
                    $"The file's {quantity.Name} of {stated:G4} {quantity.Unit} looks like a placeholder");
            string assumed = FormattableString.Invariant($"{quantity.Assumed} {quantity.Unit}");
            warnings.Add($"{cause}; assuming {assumed}. Set it with {quantity.Flag}.");
            return (quantity.Assumed, CalibrationRecord.Assumed);
        }

        // Screen and print resolutions (72 to 1200 dpi) come to over 20 µm, and uncalibrated software writes exactly 1 µm.
        bool sizeIsReal = info.PixelSize is >= 0.005 and <= 20 && Math.Abs(info.PixelSize.Value - 1) > 1e-6;
        var size = Choose(
            options.PixelSize,
            info.PixelSize,
            info.PixelSizeSource,
            sizeIsReal,
            new("pixel size", "µm", "--pixel-size", PaperPixelSize));
        var rate = Choose(
            options.FrameRate,
            info.FrameRate,
            info.FrameRateSource,
            info.FrameRate is >= 0.01 and <= 20_000,
            new("frame rate", "Hz", "--frame-rate", PaperFrameRate));
        if (options.FrameRate is null && info.FrameRate == 1)
        {
            warnings.Add(
                "The file's frame rate is exactly 1 Hz, which may be a placeholder. If it is wrong, set it with --frame-rate.");
        }

        return new CalibrationRecord(size.Value, size.Source, rate.Value, rate.Source)
        {
            PixelAspect = sizeIsReal ? AspectOf(info, options, warnings) : 1,
            FrameTimes = rate.Source == CalibrationRecord.Assumed ? null : TimesOf(info, options, warnings),
        };
    }

    private static double AspectOf(MovieInfo info, RecordingOptions options, ICollection<string> warnings)
    {
        if (info.PixelHeight is not null && options.PixelSize is not null)
        {
            warnings.Add("With --pixel-size, pixels are taken as square, although the file gives them another height.");
            return 1;
        }

        return info.PixelHeight / info.PixelSize ?? 1;
    }

    private static double[]? TimesOf(MovieInfo info, RecordingOptions options, ICollection<string> warnings)
    {
        if (info.FrameTimes is not null && options.FrameRate is not null)
        {
            warnings.Add("With --frame-rate, frames are taken as evenly timed, and the file's time stamps are not used.");
            return null;
        }

        // Stamps on a clock that started long ago carry rounding errors far below any camera's accuracy.
        const int Decimals = 6;
        return info.FrameTimes is [double first, ..] times ? [.. times.Select(time => Math.Round(time - first, Decimals))] : null;
    }

    private sealed record Quantity(string Name, string Unit, string Flag, double Assumed);
}
