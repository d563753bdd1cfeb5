namespace AstroBeats.Engine;

/// <summary>Undoes motion correction and binning, so that what a run found can be laid over the user's own movie.</summary>
internal sealed class OriginalCoordinates(Movie movie, Drift? drift)
{
    private readonly ReferenceImage reference = new(movie.Field, drift);
    private readonly bool isStill = drift is null || drift.All(shift => Math.Round(shift.Y) == 0 && Math.Round(shift.X) == 0);

    public Events Restore(Events events) => isStill ? events : events.With(events.Select(Restore));

    public Transient Restore(Transient transient) => transient with
    {
        Peak = reference.Clamp(reference.ToOriginal(transient.Peak)),
        Voxels = Array.FindAll(Array.ConvertAll(transient.Voxels.ToArray(), reference.ToOriginal), movie.Bounds.Contains),
    };

    public Box Restore(Box box)
    {
        var (down, right) = ShiftAt(box.Start);
        return box with { Region = box.Region with { Top = box.Region.Top + down, Left = box.Region.Left + right } };
    }

    public Movie Restore(SignalMap map) => new RestoredMap(map, this, movie.Height, movie.Width);

    private (int Down, int Right) ShiftAt(int frame) => reference.ShiftAt(frame);

    private sealed class RestoredMap(SignalMap map, OriginalCoordinates coordinates, int height, int width)
        : Movie(map.Frames, height, width)
    {
        public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

        public override void Scan(Box box, FrameVisitor visit)
        {
            Region region = box.Region;
            int reach = Enumerable.Range(box.Start, box.Frames).Select(coordinates.ShiftAt)
                .Select(shift => Math.Max(Math.Abs(shift.Down), Math.Abs(shift.Right))).DefaultIfEmpty().Max();
            Region grown = region.Grow(reach).Intersect(Field);
            int top = Row(grown.Top);
            int left = Column(grown.Left);
            var cells = new Region(top, left, Row(grown.Bottom - 1) - top + 1, Column(grown.Right - 1) - left + 1);
            float[] pixels = new float[region.Area];
            int[] columns = new int[region.Width];
            map.Scan(box with { Region = cells }, (frame, values) =>
            {
                var (down, right) = coordinates.ShiftAt(frame);
                for (int x = 0; x < columns.Length; x++)
                {
                    columns[x] = Column(region.Left + x - right) - left;
                }

                for (int y = 0; y < region.Height; y++)
                {
                    ReadOnlySpan<float> row = values[cells.IndexOf(Row(region.Top + y - down), left)..];
                    for (int x = 0; x < columns.Length; x++)
                    {
                        pixels[(y * columns.Length) + x] = row[columns[x]];
                    }
                }

                visit(frame, pixels);
            });
        }

        private int Row(int y) => map.CellOf(new Voxel(0, y, 0)).Y;

        private int Column(int x) => map.CellOf(new Voxel(0, 0, x)).X;
    }
}
