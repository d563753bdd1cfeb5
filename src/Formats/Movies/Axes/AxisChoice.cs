namespace AstroBeats.Formats;

/// <summary>Which of a file's images are the movie's frames: those along time, at one channel, position and plane.</summary>
internal sealed class AxisChoice
{
    /// <summary>
    /// ImageJ shows at most this many channels together. A lone axis of more is time, saved under the wrong name.
    /// </summary>
    public const int MostChannels = 7;

    private readonly List<Axis> axes;
    private readonly int channel;
    private readonly int position;
    private readonly int plane;

    /// <param name="axes">The axes as the file or the user gives them.</param>
    /// <param name="source">Where they come from.</param>
    /// <param name="selection">What the user chose.</param>
    /// <param name="findings">Receives the counts, and what was assumed.</param>
    /// <param name="usual">What to read where the user did not choose, if not index 0.</param>
    /// <param name="guessesTime">Whether another axis may be time under a wrong name, as it often is in a TIFF.</param>
    public AxisChoice(
        List<Axis> axes,
        string source,
        MovieSelection selection,
        Findings findings,
        MovieSelection? usual = null,
        bool guessesTime = true)
    {
        Limits.CheckImages(findings.Path, Axis.Product(axes));
        this.axes = axes.FindAll(axis => axis.Size > 1);
        findings.Notes.Add($"Axes: {Axis.Describe(this.axes)}, from {(selection.Axes is null ? source : "--axes")}.");
        if (selection.Axes is null && guessesTime)
        {
            FindTime(findings);
        }
        else if (selection.Axes is null && SizeOf('T') == 1 && SizeOf('Z') > 1)
        {
            string renamed = string.Concat(this.axes.Select(axis => axis.Letter == 'Z' ? 'T' : axis.Letter));
            findings.Warnings.Add($"It is one stack of planes, with no time. If they are really frames, give --axes {renamed}.");
        }

        Frames = SizeOf('T');
        channel = Pick('C', SizeOf('C'), selection.Channel, findings, usual?.Channel);
        position = Pick('P', SizeOf('P'), selection.Position, findings, usual?.Position);
        plane = Pick('Z', SizeOf('Z'), selection.Plane, findings, usual?.Plane);
    }

    public int Frames { get; }

    /// <summary>Checks a choice along one axis, and warns when the user made none among several.</summary>
    public static int Pick(char letter, int count, int? chosen, Findings findings, int? usual = null)
    {
        string name = Axis.NounFor(letter);
        if (chosen < 0 || chosen >= count)
        {
            throw new InputException(
                findings.Path,
                $"There is no {name} {chosen}: it has {(count == 1 ? $"one {name}" : $"{count} {name}s")}, numbered from 0.",
                $"Use --{name} {(count == 1 ? "0" : $"0 to {count - 1}")}, or --axes if the file describes itself wrongly.");
        }

        int index = chosen ?? (usual < count ? usual.Value : 0);
        if (count > 1)
        {
            findings.Record(letter, count);
            string reading = $"There are {count} {name}s; reading {name} {index}.";
            if (chosen is null)
            {
                findings.Warnings.Add($"{reading} Choose with --{name}.");
            }
            else
            {
                findings.Notes.Add(reading);
            }
        }

        return index;
    }

    /// <summary>Refuses a choice that leaves no frame.</summary>
    public static void RequireFrames(int frames, Findings findings)
    {
        if (frames > 0)
        {
            return;
        }

        throw findings.Damage is { } damage
            ? new InputException(findings.Path, $"{damage} No frame is whole.", "Copy or export it again.")
            : new InputException(
                findings.Path,
                "It holds no image of the chosen channel, position and plane.",
                "Choose another, or copy it again.");
    }

    /// <summary>Records why a frame is missing: damage if later frames are there, and otherwise an early stop.</summary>
    public void ExplainGap(int frame, Func<int, bool> holds, Findings findings)
    {
        for (int later = frame + 1; later < Frames && findings.Damage is null; later++)
        {
            if (holds(IndexOf(later)))
            {
                findings.Damage = $"Frame {frame} is missing, although later frames are there.";
            }
        }

        if (findings.Damage is null)
        {
            findings.Warnings.Add($"The recording stops after {frame} of the {Frames} frames that its axes call for.");
        }
    }

    /// <summary>Warns when <c>--axes</c> has made frames of something else than what the file's rate describes.</summary>
    public void WarnOfChangedRate(List<Axis> stated, MovieSelection selection, Findings findings)
    {
        if (selection.Axes is not null && !stated.Exists(axis => axis.Size == Frames))
        {
            findings.Warnings.Add(
                "The file's frame rate is for its own axes, which --axes has changed. Check it, or give --frame-rate.");
        }
    }

    /// <summary>
    /// The place of a frame among all the file's images. An axis that appears twice counts like the digits of a number.
    /// </summary>
    public int IndexOf(int frame)
    {
        Span<int> remaining = [frame, channel, position, plane];
        int index = 0;
        int stride = 1;
        for (int i = axes.Count - 1; i >= 0; i--)
        {
            ref int rest = ref remaining[axes[i].Letter switch { 'T' => 0, 'C' => 1, 'P' => 2, _ => 3 }];
            index += rest % axes[i].Size * stride;
            rest /= axes[i].Size;
            stride *= axes[i].Size;
        }

        return index;
    }

    private int SizeOf(char letter) => (int)Axis.Product(axes.FindAll(axis => axis.Letter == letter));

    private void FindTime(Findings findings)
    {
        int unknown = axes.FindAll(axis => axis.Letter == Axis.Unknown).Count;
        int channels = SizeOf('C');
        int planes = SizeOf('Z');
        bool hasTime = SizeOf('T') > 1;
        if (unknown > (hasTime ? 0 : 1) || (!hasTime && unknown == 0 && planes > 1 && channels > MostChannels))
        {
            int longest = axes.IndexOf(axes.MaxBy(axis => axis.Size)!);
            string example = "CZP".PadRight(axes.Count, 'P')[..(axes.Count - 1)].Insert(longest, "T");
            throw new InputException(
                findings.Path,
                $"Its axes are ambiguous: it holds {Axis.Describe(axes)}, and does not say what each of them is.",
                "Name them in order with --axes, from T (time), C (channel), Z (plane) and P (position): "
                + $"--axes {example}, say.");
        }

        char time = hasTime switch
        {
            false when unknown == 1 => Axis.Unknown,
            false when planes > 1 => 'Z',
            false when channels > MostChannels => 'C',
            _ => 'T',
        };
        if (time == 'T')
        {
            if (!hasTime && channels > 1)
            {
                findings.Notes.Add($"If its {channels} channels are really frames, give --axes T.");
            }

            return;
        }

        // ImageJ calls the images of every plain stack slices, so those say nothing about depth.
        bool expected = time == Axis.Unknown || (time == 'Z' && axes.Count == 1 && findings.Format == ImageJStack.Format);
        string reading = $"No axis is marked as time; reading the {new Axis(time, SizeOf(time))} as frames.";
        (expected ? findings.Notes : findings.Warnings).Add($"{reading} Change this with --axes.");
        for (int i = 0; i < axes.Count; i++)
        {
            axes[i] = axes[i].Letter == time ? axes[i] with { Letter = 'T' } : axes[i];
        }
    }
}
