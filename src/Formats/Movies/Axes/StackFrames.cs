namespace AstroBeats.Formats;

/// <summary>Chooses the frames among the images of an <see cref="ImageSet"/>.</summary>
internal static class StackFrames
{
    /// <summary>The images of the selected channel, position and plane, up to the first that is missing.</summary>
    public static List<int> Choose(ImageSet stack, MovieSelection selection, Findings findings)
    {
        List<Axis> stated = [.. stack.Axes.Select(axis => new Axis(Axis.LetterFor(axis.Kind), axis.Size))];
        if (stack.Info.Positions > 1 && !stated.Exists(axis => axis.Letter == 'P'))
        {
            AxisChoice.Pick('P', stack.Info.Positions, selection.Position, findings);
            selection = selection with { Position = null };
        }

        List<Axis> axes = stated;
        if (selection.Axes is { } text)
        {
            AxesOption.RequireImages(text, hasSamples: false, findings.Path);
            axes = AxesOption.Apply(text, stated, findings);
        }

        var choice = new AxisChoice(axes, "the file's own description", selection, findings, guessesTime: false);
        var images = new List<int>();
        while (images.Count < choice.Frames && Holds(choice.IndexOf(images.Count)))
        {
            images.Add(choice.IndexOf(images.Count));
        }

        if (images.Count < choice.Frames)
        {
            choice.ExplainGap(images.Count, Holds, findings);
        }

        AxisChoice.RequireFrames(images.Count, findings);
        findings.OfferTimes(images.ConvertAll(stack.TimeOf), $"{stack.Info.Format} time stamps", 1 / stack.Info.FrameRate);
        if (!findings.HasFrameRate && stack.Info.FrameRate is not null)
        {
            choice.WarnOfChangedRate(stated, selection, findings);
        }

        return images;

        bool Holds(int image)
        {
            try
            {
                return image < stack.Frames && stack.Holds(image);
            }
            catch (InputException exception)
            {
                findings.Damage ??= Wording.CauseOf(exception, findings.Path);
                return false;
            }
        }
    }
}
