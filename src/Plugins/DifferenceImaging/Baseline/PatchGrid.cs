using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The resting image cut into patches, in each of which a frame's change is summed.</summary>
internal sealed class PatchGrid
{
    private const int SampledPixels = 20_000;

    private readonly Region field;
    private readonly float darkLimit;
    private readonly float[] centreRows, centreColumns;

    public PatchGrid(float[] resting, Region field, float[] live, int side)
    {
        (Resting, this.field, Down, Across) = (resting, field, Math.Max(1, field.Height / side), Math.Max(1, field.Width / side));

        // The darkest fifth of the field is taken to hold only the camera's offset and stray light.
        Live = live;
        float[] sample = Array.ConvertAll(Array.FindAll(Tiles.Spread(resting.Length, SampledPixels), i => live[i] > 0), i => resting[i]);
        float background = Robust.Quantile(sample, 0.2);
        darkLimit = Robust.Quantile(sample, 0.4) - background;
        Structure = new float[resting.Length];
        Rows.Scale(resting, 1, -background, Structure);
        (centreRows, centreColumns) = (new float[Count], new float[Count]);
        (DarkAreas, Sums, Squares) = (new float[Count], new float[Count], new float[Count]);
        for (int patch = 0; patch < Count; patch++)
        {
            Region region = RegionOf(patch / Across, patch % Across);
            double down = 0, across = 0, sum = 0, squares = 0;
            for (int y = region.Top; y < region.Bottom; y++)
            {
                for (int x = region.Left; x < region.Right; x++)
                {
                    int pixel = field.IndexOf(y, x);
                    double value = Structure[pixel] *= live[pixel], square = value * value;
                    DarkAreas[patch] += value > darkLimit ? 0 : live[pixel];
                    (down, across, sum, squares) = (down + (square * y), across + (square * x), sum + value, squares + square);
                }
            }

            (Sums[patch], Squares[patch]) = ((float)sum, (float)squares);
            (centreRows[patch], centreColumns[patch]) = squares > 0
                ? (Position(down / squares, field.Height, Down), Position(across / squares, field.Width, Across))
                : (patch / Across, patch % Across);
        }
    }

    public float[] Resting { get; }

    /// <summary>1 where a pixel follows the light, else 0.</summary>
    public float[] Live { get; }

    /// <summary>The resting image above the background: the part that a gain multiplies.</summary>
    public float[] Structure { get; }

    public int Down { get; }

    public int Across { get; }

    public int Count => Down * Across;

    /// <summary>Each patch's number of pixels among the darkest two fifths of the field.</summary>
    public float[] DarkAreas { get; }

    /// <summary>Each patch's sum of <see cref="Structure"/>.</summary>
    public float[] Sums { get; }

    /// <summary>Each patch's sum of <see cref="Structure"/> squared: how much it says about the gain.</summary>
    public float[] Squares { get; }

    /// <summary>Where a pixel's row or column lies among the patches' centres, counted in patches.</summary>
    public static float Position(double pixel, int pixels, int patches) =>
        (float)Math.Clamp(((pixel + 0.5) * patches / pixels) - 0.5, 0, patches - 1);

    /// <summary>A field that is given at the patches' centres, interpolated to where each patch's light is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AtCentresOfLight(ReadOnlySpan<float> values, Span<float> target)
    {
        for (int patch = 0; patch < Count; patch++)
        {
            int row = (int)centreRows[patch], column = (int)centreColumns[patch], i = (row * Across) + column;
            int below = row + 1 < Down ? Across : 0, right = column + 1 < Across ? 1 : 0;
            float part = centreColumns[patch] - column;
            float upper = float.Lerp(values[i], values[i + right], part);
            float lower = float.Lerp(values[i + below], values[i + below + right], part);
            target[patch] = float.Lerp(upper, lower, centreRows[patch] - row);
        }
    }

    /// <summary>Each patch's change from rest: summed over its dark pixels, and over all weighted by <see cref="Structure"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Movie movie, int frame, Span<float> changes, Span<float> weighted)
    {
        int width = field.Width;
        using Scratch band = new(((field.Height / Down) + 1) * width), columns = new(width, 2);
        Span<float> plain = columns[0], byStructure = columns[1];
        for (int row = 0; row < Down; row++)
        {
            Region region = RegionOf(row, 0) with { Width = width };
            movie.Read(frame, region, band.Span);
            Simd.Run(width, new ColumnSums
            {
                Pixels = band.Span[..region.Area],
                Resting = Resting.AsSpan(region.Top * width),
                Structure = Structure.AsSpan(region.Top * width),
                DarkLimit = darkLimit,
                Plain = plain,
                Weighted = byStructure,
            });
            for (int column = 0, x = 0; column < Across; column++)
            {
                float a = 0, b = 0;
                for (int end = (column + 1) * width / Across; x < end; x++)
                {
                    (a, b) = (a + plain[x], b + byStructure[x]);
                }

                (changes[(row * Across) + column], weighted[(row * Across) + column]) = (a, b);
            }
        }
    }

    private Region RegionOf(int row, int column)
    {
        int top = row * field.Height / Down, left = column * field.Width / Across;
        return new(top, left, ((row + 1) * field.Height / Down) - top, ((column + 1) * field.Width / Across) - left);
    }

    private ref struct ColumnSums : IKernel
    {
        public ReadOnlySpan<float> Pixels, Resting, Structure;
        public float DarkLimit;
        public Span<float> Plain, Weighted;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T plain = T.Fill(0), weighted = T.Fill(0);
            for (int i = index; i < Pixels.Length; i += Plain.Length)
            {
                T change = T.Load(Pixels, i) - T.Load(Resting, i), structure = T.Load(Structure, i);
                plain += T.IfGreater(structure, T.Fill(DarkLimit), T.Fill(0), change);
                weighted += change * structure;
            }

            plain.Store(Plain, index);
            weighted.Store(Weighted, index);
        }
    }
}
