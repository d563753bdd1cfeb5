using System.Runtime.CompilerServices;
using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>Moves each pixel's light by its own amount. Light from beyond the field repeats that of its edge.</summary>
/// <param name="field">The camera's field.</param>
/// <param name="furthest">The most pixels that anything moves along either axis.</param>
internal abstract class Warp(Region field, double furthest) : Effect(Layer.Optics)
{
    private const int Taps = 4;

    public override int Reach { get; } = (int)Math.Ceiling(furthest) + (Taps / 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        Region source = region.Grow(Reach).Intersect(field);
        using var still = new Scratch(source.Area);
        using var moves = new Scratch(region.Width, 2);
        behind(frame, source, still.Span);
        Span<float> image = still.Span;
        Span<float> down = moves[0];
        Span<float> right = moves[1];
        Span<float> vertical = stackalloc float[Taps];
        Span<float> horizontal = stackalloc float[Taps];
        for (int y = region.Top; y < region.Bottom; y++)
        {
            Displace(frame, y, region.Left, down, right);
            for (int i = 0; i < region.Width; i++)
            {
                int top = y + FirstTap(-down[i], vertical) - source.Top;
                int left = region.Left + i + FirstTap(-right[i], horizontal) - source.Left;
                float sum = 0;
                for (int row = 0; row < Taps; row++)
                {
                    int start = Math.Clamp(top + row, 0, source.Height - 1) * source.Width;
                    float across = 0;
                    for (int column = 0; column < Taps; column++)
                    {
                        across += horizontal[column] * image[start + Math.Clamp(left + column, 0, source.Width - 1)];
                    }

                    sum += vertical[row] * across;
                }

                pixels[((y - region.Top) * region.Width) + i] = sum;
            }
        }
    }

    /// <summary>How far the specimen has moved at the pixels of a row, from column <paramref name="left"/> on.</summary>
    protected abstract void Displace(int frame, int y, int left, Span<float> down, Span<float> right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstTap(float offset, Span<float> weights)
    {
        float whole = MathF.Floor(offset);
        CatmullRom.Weights(offset - whole, weights);
        return (int)whole - 1;
    }
}
