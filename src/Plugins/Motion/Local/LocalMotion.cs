namespace AstroBeats.Plugins;

[Stage("Takes out what swaying branches, scan shear and changes of focus do to the image. A still movie is left as it is.")]
[Uses<Artefacts>]
[Makes<Movie>]
[Makes<Artefacts>]
public sealed class LocalMotion : IStage
{
    private const int RestingFrames = 64, SampledFrames = 24;
    private const int FewestCellsPerTile = 4, FewestTilesAcross = 4;

    // A node sways when it is out of place on this share of the frames, more than events could explain.
    private const double RestlessFrames = 0.4;

    // Every frame is followed when this share of the nodes sway.
    private const double RestlessNodes = 0.1;

    // The fit has only half a window at an edge, so this many more pixels there are left out.
    private const int EdgeGuard = 3;

    // Interpolation alone blurs a frame by up to a quarter of a square pixel. More than that is worth reporting.
    private const float ReportedBlur = 0.4f;

    [Parameter("Neighbouring places this far apart may move differently.", Min = 0, Max = 1000)]
    public Distance Scale { get; set; } = Distance.Microns(1.6);

    [Parameter("The furthest that a branch is followed from its resting place.", Min = 0, Max = 100)]
    public Distance MaxShift { get; set; } = Distance.Microns(1);

    [Parameter("Frames are compared in cells of this size. Shifts are found to a small part of one.", Min = 0, Max = 100)]
    public Distance CellSize { get; set; } = Distance.Microns(0.32);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Artefacts earlier = context.Find<Artefacts>() ?? new([]);
        context.Set(movie);
        context.Set(earlier);

        Calibration scale = context.Calibration;
        var cells = new BinnedMovie(movie, scale.WholePixels(CellSize));
        int tile = Math.Max(FewestCellsPerTile, scale.WholePixels(Scale) / cells.Binning);
        var nodes = new Region(0, 0, (cells.Height + tile - 1) / tile, (cells.Width + tile - 1) / tile);
        if (Math.Min(nodes.Height, nodes.Width) < FewestTilesAcross)
        {
            return;
        }

        var blind = new BlindSpots(movie, earlier);
        var noise = CellWeights.Measure(context, cells, blind);
        var cellGrid = new NodeGrid(cells.Field, tile, nodes);
        var pixelGrid = new NodeGrid(movie.Field, tile * cells.Binning, nodes);
        float mostShift = MathF.Ceiling(Math.Clamp((float)scale.Pixels(MaxShift) / cells.Binning, 2, tile));
        int reach = Warp.Reach(mostShift * cells.Binning);
        DeformationFit FitTo(Likeness image) => new(cells, image, cellGrid, noise, mostShift);

        int[] restingFrames = blind.SpreadFrames(RestingFrames);
        var likeness = new Likeness(Projection.Median(context, movie, restingFrames), movie.Field);
        DeformationFit fit = FitTo(likeness);
        if (!fit.CanTell)
        {
            return;
        }

        var deformations = new Deformation[movie.Frames];
        bool sways = Sways(context, fit, blind.SpreadFrames(SampledFrames));
        if (sways)
        {
            // The median of a swaying specimen is smeared, so it is taken again from the frames moved back into place.
            context.For(restingFrames.Length, k => deformations[restingFrames[k]] = fit.Fit(restingFrames[k], sways));
            var aligned = new AlignedMovie(movie, pixelGrid, deformations, reach);
            likeness = new Likeness(Projection.Median(context, aligned, restingFrames), movie.Field);
            fit = FitTo(likeness);
        }

        context.For(movie.Frames, frame => deformations[frame] = fit.CanTell ? fit.Fit(frame, sways) : Deformation.None);
        if (Array.Exists(deformations, deformation => deformation != Deformation.None))
        {
            context.Set<Movie>(new StilledMovie(movie, likeness, pixelGrid, deformations, reach));
            context.Set(new Artefacts([.. earlier, .. Describe(movie, deformations), .. Edges(movie, nodes, deformations, scale)]));
        }
    }

    private static bool Sways(StageContext context, DeformationFit fit, int[] frames)
    {
        bool[][] moved = context.Map(frames, fit.Moved);
        int restless = Enumerable.Range(0, fit.Telling.Length)
            .Count(node => moved.Count(frame => frame[node]) >= RestlessFrames * frames.Length);
        return restless >= RestlessNodes * fit.Telling.Length;
    }

    // Where the specimen sways inwards, what comes into view is in no resting image.
    private static IEnumerable<Artefact> Edges(Movie movie, Region nodes, Deformation[] deformations, Calibration scale)
    {
        Margins Exposed(Half[][] sway)
        {
            int Depth(int axis, int sign, int first, int step, int count) =>
                EdgeGuard + (int)Math.Ceiling(Math.Max(0, Enumerable.Range(0, count).Max(k => sign * (float)sway[axis][first + (k * step)])));
            return new Margins(
                Depth(0, 1, 0, 1, nodes.Width),
                Depth(0, -1, nodes.Area - nodes.Width, 1, nodes.Width),
                Depth(1, 1, 0, nodes.Width, nodes.Height),
                Depth(1, -1, nodes.Width - 1, nodes.Width, nodes.Height));
        }

        Margins[] margins = Array.ConvertAll(deformations, deformation => deformation.Sway is { } sway ? Exposed(sway) : default);
        return Margins.Describe("margin that sways out of view", movie.Field, margins, scale.WholeFrames(Margins.ShortestView));
    }

    private static IEnumerable<Artefact> Describe(Movie movie, Deformation[] deformations)
    {
        bool IsBlurred(int frame) => Math.Abs(deformations[frame].Blur) > ReportedBlur * deformations[frame].Gain;
        return
        [
            .. Spells.Of("sway or shear", Treatment.Corrected, movie, frame => deformations[frame].Sway is not null),
            .. Spells.Of("change of focus", Treatment.Corrected, movie, IsBlurred),
        ];
    }
}
