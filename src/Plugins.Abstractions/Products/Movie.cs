namespace AstroBeats;

/// <summary>One channel of a recording. The movie that a stage gets holds only finite values.</summary>
/// <param name="frames">The number of frames.</param>
/// <param name="height">The rows of a frame.</param>
/// <param name="width">The columns of a frame.</param>
public abstract class Movie(int frames, int height, int width) : FrameSource(frames, height, width)
{
    /// <summary>A movie over voxels in memory, frame after frame. The array is not copied.</summary>
    public static Movie FromArray(float[] voxels, int frames, int height, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(voxels.LongLength, (long)frames * height * width);
        return new ArrayMovie(voxels, frames, height, width);
    }

    private sealed class ArrayMovie(float[] voxels, int frames, int height, int width) : Movie(frames, height, width)
    {
        public override void Read(int frame, Region region, Span<float> pixels)
        {
            for (int row = 0; row < region.Height; row++)
            {
                int start = Bounds.IndexOf(new Voxel(frame, region.Top + row, region.Left));
                voxels.AsSpan(start, region.Width).CopyTo(pixels[(row * region.Width)..]);
            }
        }
    }
}
