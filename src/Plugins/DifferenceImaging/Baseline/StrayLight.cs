namespace AstroBeats.Plugins;

/// <summary>
/// Finds the frames on which much of the background changes in a way that nothing has explained, as under a patch of stimulus
/// light. A transient lights a few patches, and lights their specimen more than their background.
/// </summary>
internal sealed class StrayLight(PatchGrid grid, Region field)
{
    private const int SampledFrames = 100;

    // A patch's background has changed when it is this many deviations from its usual level.
    private const float Significance = 5;

    // It is a transient's doing when the specimen gained this many times what the same light on every pixel would give it.
    private const float SpecimenLeads = 2;

    // A frame is left out where this share of the patches, and this many, have changed.
    private const double LeastShare = 0.12;
    private const int FewestPatches = 24;

    // In a movie without noise, a change of less than this share of the specimen's light is the baseline's own error.
    private const float Finest = 0.004f;

    /// <param name="backgrounds">Each patch's change of background on each frame of the block, less the frame's offset.</param>
    /// <param name="gains">Each patch's gain that the baseline does not follow.</param>
    /// <param name="block">The frames that these hold.</param>
    /// <param name="kept">The frames to look in.</param>
    /// <param name="isJudged">False for a frame that is known to be unusable, or lit by an action potential.</param>
    public IEnumerable<Artefact> Find(Scratch backgrounds, Scratch gains, Box block, Box kept, Func<int, bool> isJudged)
    {
        float[] usual = new float[grid.Count];
        float[] scatter = new float[grid.Count];
        StackMedian.Compute(backgrounds, Tiles.Spread(block.Frames, SampledFrames), usual, scatter);
        Rows.Clamp(scatter, Finest * grid.Light, float.PositiveInfinity);
        Voxel[] Changed(int frame)
        {
            ReadOnlySpan<float> levels = backgrounds[frame - block.Start];
            ReadOnlySpan<float> gain = gains[frame - block.Start];
            var changed = new List<Voxel>();
            foreach (int patch in grid.DarkPatches)
            {
                float change = levels[patch] - usual[patch];
                if (Math.Abs(change) > Significance * scatter[patch] && !IsTransient(patch, change, gain[patch]))
                {
                    changed.Add(grid.CentreOf(patch));
                }
            }

            return [.. changed];
        }

        // Light may come or go part of the way through a frame, so a spell takes in the frames beside it that show less of it.
        double least = Math.Max(FewestPatches, LeastShare * grid.DarkPatches.Length);
        Voxel[][] places = [.. Enumerable.Range(kept.Start, kept.Frames).Select(frame => isJudged(frame) ? Changed(frame) : [])];
        foreach (var (start, end) in Runs.Where(places.Length, k => places[k].Length >= least / 3))
        {
            if (places[start..end].Any(changed => changed.Length >= least))
            {
                Region around = Box.Around([.. places[start..end].SelectMany(changed => changed)]).Region;
                Region where = around.Grow(2 * field.Width / grid.Across).Intersect(field);
                where = 2 * where.Area > field.Area ? field : where;
                yield return new Artefact("stray light", new Box(kept.Start + start, end - start, where), Treatment.LeftOut);
            }
        }
    }

    private bool IsTransient(int patch, float change, float gain) =>
        change > 0 && grid.Sums[patch] > 0 && grid.IsBright(patch)
            && gain * grid.Squares[patch] > SpecimenLeads * change * grid.Sums[patch];
}
