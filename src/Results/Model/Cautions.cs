namespace AstroBeats.Results;

/// <summary>The warnings that follow from a result as it stands, and so come and go with its review.</summary>
internal static class Cautions
{
    // Under this share of the movie, a small error in the hidden time is a large one in the rate.
    private const double LeastObservedShare = 0.5;

    public static IEnumerable<string> For(MovieResult result)
    {
        Figures figures = result.Figures;
        AppliedReview review = result.Review;
        foreach (string warning in review.State.Warnings)
        {
            yield return warning;
        }

        double share = figures.ObservedSeconds / result.Facts.Clock.Duration;
        if (share < LeastObservedShare)
        {
            yield return FormattableString.Invariant($"Events could be seen in only {100 * share:F0}% of the movie. ") +
                "The rest is under action potentials or was left out, and rates are over the time that remains.";
        }

        int outside = figures.Events - figures.EventsOnLength;
        if (outside > 0)
        {
            yield return $"{outside} of the {figures.Events} events are outside your regions. "
                + "They count in the movie's frequency, "
                + "but not in a region's or per µm. Add KeepInMask to the recipe to drop them.";
        }

        if (review.OutsideSearch > 0)
        {
            yield return $"{review.OutsideSearch} event(s) of the review are outside the regions or frames " +
                "that were searched, and do not count.";
        }

        if (result.Facts.Record.DeletedRows is > 0 and int deleted)
        {
            yield return $"{deleted} row(s) were deleted from {ResultFiles.Events} by hand, and no figure counts them.";
        }
    }
}
