namespace AstroBeats.Formats;

/// <summary>The frames that were asked for, and the owner of everything that was opened to read them.</summary>
internal sealed class SelectedMovie(Movie source, int first, int frames, MovieInfo info, InputFiles files, bool cheap)
    : MovieFile(frames, source.Height, source.Width, info)
{
    public override bool ReadsRegionsCheaply => cheap;

    /// <inheritdoc cref="Findings.WasMisread"/>
    public bool WasMisread { get; init; }

    /// <summary>The range of frames to read. A damaged movie is read only when the range says where to stop.</summary>
    public static (int First, int Count) Range(StoredMovie movie, MovieSelection selection)
    {
        Findings findings = movie.Findings;
        int first = selection.FirstFrame ?? 0;
        int end = selection.EndFrame ?? movie.Frames;
        if (findings.Damage is { } damage)
        {
            if (selection.EndFrame is null || end > movie.Frames)
            {
                string whole = movie.Frames == 1 ? "1 frame is whole." : $"{movie.Frames} frames are whole.";
                throw new InputException(
                    findings.Path, $"{damage} {whole}", $"Copy it again, or read those with --frames 0:{movie.Frames}.");
            }

            findings.Warnings.Add($"{damage} The frames read lie before that.");
        }

        if (first < 0 || first >= end || end > movie.Frames)
        {
            throw new InputException(
                findings.Path,
                $"--frames {first}:{end} is not a range of its {movie.Frames} frames.",
                $"Give START:END within 0:{movie.Frames}; END is one past the last frame.");
        }

        if (end - first < movie.Frames)
        {
            findings.Notes.Add($"Reading frames {first}:{end} of {movie.Frames}.");
        }

        return (first, end - first);
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        if (HoldsVoxels(new Box(frame, 1, region)))
        {
            source.Read(first + frame, region, pixels);
        }
    }

    public override void Scan(Box box, FrameVisitor visit)
    {
        if (cheap || !HoldsVoxels(box))
        {
            base.Scan(box, visit);
        }
        else
        {
            source.Scan(box with { Start = first + box.Start }, (frame, pixels) => visit(frame - first, pixels));
        }
    }

    protected override void Dispose(bool disposing)
    {
        files.Dispose();
        base.Dispose(disposing);
    }

    // Unchecked, a box outside the movie would return a neighbouring row, page or channel.
    private bool HoldsVoxels(Box box) => box.Volume == 0 || box.Intersect(Bounds) == box
        ? box.Volume > 0
        : throw new ArgumentOutOfRangeException(nameof(box), $"{box} is outside the movie.");
}
