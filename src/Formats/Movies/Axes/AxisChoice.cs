namespace AstroBeats.Formats;

/// <summary>Which of a file's images are the movie's frames: those along time, at one channel, position and plane.</summary>
internal sealed class AxisChoice
{
    /// <summary>
    /// ImageJ shows at most this many channels together. A lone axis of more is time, saved under the wrong name.
    /// </summary>
    public const int MostChannels = 7;

    private readonly List<Axis> axes;
    private readonly int channel, position, plane;

    /// <param name="axes">The axes as the file or the user gives them.</param>
    /// <param name="source">Where they come from.</param>
    /// <param name="selection">What the user chose.</param>
    /// <param name="findings">Receives the counts, and what was assumed.</param>
    /// <param name="usual">What to read where the user did not choose, if not index 0.</param>
    public AxisChoice(List<Axis> axes, string source, MovieSelection selection, Findings findings, MovieSelection? usual = null)
    {
        Limits.CheckImages(findings.Path, Axis.Product(axes));
        this.axes = axes.FindAll(axis => axis.Size > 1);
        findings.Notes.Add($"Axes: {Axis.Describe(this.axes)}, from {(selection.Axes is null ? source : "--axes")}.");
        if (selection.Axes is null)
        {
            FindTime(findings);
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
            (chosen is null ? findings.Warnings : findings.Notes).Add(
                chosen is null ? $"{reading} Choose with --{name}." : reading);
        }

        return index;
    }

    /// <summary>
    /// The place of a frame among all the file's images. An axis that appears twice counts like the digits of a number.
    /// </summary>
    public int IndexOf(int frame)
    {
        Span<int> remaining = [frame, channel, position, plane];
        int index = 0;
        for (int i = axes.Count - 1, stride = 1; i >= 0; stride *= axes[i--].Size)
        {
            ref int rest = ref remaining[axes[i].Letter switch { 'T' => 0, 'C' => 1, 'P' => 2, _ => 3 }];
            index += rest % axes[i].Size * stride;
            rest /= axes[i].Size;
        }

        return index;
    }

    private int SizeOf(char letter) => (int)Axis.Product(axes.FindAll(axis => axis.Letter == letter));

    private void FindTime(Findings findings)
    {
        int unknown = axes.FindAll(axis => axis.Letter == Axis.Unknown).Count, channels = SizeOf('C'), planes = SizeOf('Z');
        bool hasTime = SizeOf('T') > 1;
        if (unknown > (hasTime ? 0 : 1) || (!hasTime && unknown == 0 && planes > 1 && channels > MostChannels))
        {
            int longest = axes.IndexOf(axes.MaxBy(axis => axis.Size)!);
            string example = string.Concat(axes.Select((_, i) => i == longest ? 'T' : "CZP"[Math.Min(2, i < longest ? i : i - 1)]));
            throw new InputException(
                findings.Path,
                $"Its axes are ambiguous: it holds {Axis.Describe(axes)}, and does not say what each of them is.",
                $"Name them in order with --axes, from T (time), C (channel), Z (plane) and P (position): --axes {example}, say.");
        }

        char time = hasTime ? 'T' : unknown == 1 ? Axis.Unknown : planes > 1 ? 'Z' : channels > MostChannels ? 'C' : 'T';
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
