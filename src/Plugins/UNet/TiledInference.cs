namespace AstroBeats.Plugins;

/// <summary>Computes the probabilities of a tile from its voxels.</summary>
internal delegate void TilePredictor(Box tile, float[] voxels, float[] probabilities);

/// <summary>Runs a network over a movie, one slab of frames at a time. The movie is mirrored past its edges.</summary>
internal sealed class TiledInference(Movie input, DendriteMask foreground, TileAxis time, TileAxis space, TilePredictor predict)
{
    private const int RowsPerBand = 32;

    /// <summary>Visits each frame's probabilities in order. They are 0 outside the foreground, where tiles are skipped.</summary>
    public void Scan(StageContext context, FrameVisitor visit)
    {
        Region[] regions =
        [
            .. from rows in space.Cover(input.Height)
               from columns in space.Cover(input.Width)
               let region = new Region(rows.Start, columns.Start, rows.Size, columns.Size)
               where HoldsForeground(region.Grow(-space.Halo).Intersect(input.Field))
               select region,
        ];
        float[] inside = [.. foreground.Pixels.ToArray().Select(pixel => pixel ? 1f : 0)];
        using var slab = new Scratch(input.Field.Area, Math.Min(input.Frames, time.Weights.Length));
        using var sums = new Scratch(input.Field.Area, Math.Min(input.Frames, time.Weights.Length));
        sums.All.Clear();
        int volume = time.Weights.Length * space.Weights.Length * space.Weights.Length;
        int finished = 0;
        int tilesAtOnce = Math.Clamp(regions.Length, 1, context.Threads);
        (float[] Voxels, float[] Output)[] buffers =
            [.. Enumerable.Range(0, tilesAtOnce).Select(_ => (new float[volume], new float[volume]))];

        foreach (var (start, frames) in time.Cover(input.Frames))
        {
            Load(context, start, frames, slab);
            foreach (Box[] tiles in regions.Select(region => new Box(start, frames, region)).Chunk(buffers.Length))
            {
                ParallelLoop.For(tiles.Length, context.Threads, i =>
                {
                    Gather(slab, tiles[i], buffers[i].Voxels);
                    predict(tiles[i], buffers[i].Voxels, buffers[i].Output);
                }, null, context.Cancellation);

                // In a fixed order, so that rounding does not depend on the threads.
                for (int i = 0; i < tiles.Length; i++)
                {
                    Accumulate(tiles[i], buffers[i].Output, sums);
                }
            }

            for (; finished < Math.Min(input.Frames, start + time.Halo + time.Stride); finished++)
            {
                Rows.Multiply(sums[finished], inside, sums[finished]);
                visit(finished, sums[finished]);
                sums[finished].Clear();
            }

            context.ReportProgress((double)finished / input.Frames);
        }
    }

    private bool HoldsForeground(Region region) => Enumerable.Range(region.Top, region.Height)
        .Any(y => foreground.Pixels.Slice(input.Field.IndexOf(y, region.Left), region.Width).Contains(true));

    private void Load(StageContext context, int start, int frames, Scratch slab)
    {
        int[] needed = [.. Enumerable.Range(start, frames).Select(frame => Filter.Mirror(frame, input.Frames))];
        Box[] bands = Tiles.Bands(input, RowsPerBand, input.Frames);
        void LoadBand(int band)
        {
            Region rows = bands[band].Region;
            var box = new Box(needed.Min(), needed.Max() - needed.Min() + 1, rows);
            input.Scan(box, (frame, pixels) => pixels.CopyTo(slab[frame][(rows.Top * input.Width)..]));
        }

        ParallelLoop.For(bands.Length, context.Threads, LoadBand, null, context.Cancellation);
    }

    private void Gather(Scratch slab, Box tile, float[] voxels)
    {
        int[] columns = [.. Enumerable.Range(tile.Region.Left, tile.Region.Width).Select(x => Filter.Mirror(x, input.Width))];
        for (int frame = tile.Start, next = 0; frame < tile.End; frame++)
        {
            for (int y = tile.Region.Top; y < tile.Region.Bottom; y++)
            {
                ReadOnlySpan<float> row =
                    slab[Filter.Mirror(frame, input.Frames)][(Filter.Mirror(y, input.Height) * input.Width)..];
                foreach (int x in columns)
                {
                    voxels[next++] = row[x];
                }
            }
        }
    }

    private void Accumulate(Box tile, float[] output, Scratch sums)
    {
        Box kept = tile.Grow(-time.Halo, -space.Halo).Intersect(input.Bounds);
        var (top, left, height, width) = kept.Region;
        for (int frame = kept.Start; frame < kept.End; frame++)
        {
            for (int y = top; y < top + height; y++)
            {
                Span<float> row = output.AsSpan(tile.IndexOf(new Voxel(frame, y, left)), width);
                Rows.Multiply(row, space.Weights.AsSpan(left - tile.Region.Left), row);
                float weight = time.Weights[frame - tile.Start] * space.Weights[y - tile.Region.Top];
                Rows.Add(row, weight, sums[frame].Slice(input.Field.IndexOf(y, left), width));
            }
        }
    }
}
