namespace AstroBeats.Results;

/// <summary>One movie's result, as the host sees it.</summary>
internal sealed class MovieResult : Result
{
    public MovieResult(Events events, ActionPotentials actionPotentials, RunRecord record)
        : base(events, actionPotentials)
    {
        Record = record;
        Calibration = new Calibration(record.Calibration.PixelSize, record.Calibration.FrameRate);
        Summary = record.Summary;
        Warnings = record.Warnings;
    }

    public RunRecord Record { get; }
}
