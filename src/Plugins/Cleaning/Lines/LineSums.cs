using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>What each row, or each column, of one image holds. A line is summed in <see cref="Parts"/> equal parts.</summary>
internal sealed class LineSums(int lines)
{
    /// <summary>An event lights one or two parts of a line, and a fault of the microscope lights them all.</summary>
    public const int Parts = 4;

    public int Lines => lines;

    /// <summary>For each part, each line's sum over its background pixels.</summary>
    public float[][] Background { get; } = [.. Enumerable.Range(0, Parts).Select(_ => new float[lines])];

    /// <summary>Each line's sum, weighted by the specimen's resting light.</summary>
    public float[] Specimen { get; } = new float[lines];

    /// <summary>The sums of an image's rows and of its columns, with the scene's floor or another level taken off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LineSums[] Of(ReadOnlySpan<float> image, Scene scene, float? floor = null)
    {
        Region field = scene.Field;
        var rows = new LineSums(field.Height);
        var columns = new LineSums(field.Width);
        using var products = new Scratch(field.Width, 2);
        Span<float> background = products[0];
        Span<float> specimen = products[1];
        for (int y = 0; y < field.Height; y++)
        {
            int start = y * field.Width;
            Simd.Run(field.Width, new Weigh
            {
                Pixels = image[start..],
                Floor = floor ?? scene.Floor,
                IsBackground = scene.IsBackground.AsSpan(start),
                Structure = scene.Structure.AsSpan(start),
                Background = background,
                Specimen = specimen,
                ColumnBackground = columns.Background[y * Parts / field.Height],
                ColumnSpecimen = columns.Specimen,
            });
            rows.Specimen[y] = (float)Reductions.Sum(specimen);
            for (int part = 0; part < Parts; part++)
            {
                Span<float> values = background[(part * field.Width / Parts)..((part + 1) * field.Width / Parts)];
                rows.Background[part][y] = (float)Reductions.Sum(values);
            }
        }

        return [rows, columns];
    }

    private ref struct Weigh : IKernel
    {
        public ReadOnlySpan<float> Pixels;
        public ReadOnlySpan<float> IsBackground;
        public ReadOnlySpan<float> Structure;
        public Span<float> Background;
        public Span<float> Specimen;
        public Span<float> ColumnBackground;
        public Span<float> ColumnSpecimen;
        public float Floor;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T light = T.Load(Pixels, index) - T.Fill(Floor);
            T background = light * T.Load(IsBackground, index);
            T specimen = light * T.Load(Structure, index);
            background.Store(Background, index);
            specimen.Store(Specimen, index);
            (T.Load(ColumnBackground, index) + background).Store(ColumnBackground, index);
            (T.Load(ColumnSpecimen, index) + specimen).Store(ColumnSpecimen, index);
        }
    }
}
