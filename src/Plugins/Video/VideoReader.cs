namespace AstroBeats.Plugins.Video;

/// <summary>Reads AVI, MP4, MOV and MKV videos through ffmpeg, where that is installed.</summary>
public sealed class VideoReader : IMovieReader
{
    public bool CanRead(string path, ReadOnlySpan<byte> header) => VideoFile.KindOf(header) is not null;

    public MovieFile Open(string path, MovieSelection selection)
    {
        VideoFile video;
        using (var file = new InputFile(path))
        {
            video = new VideoFile(file);
        }

        return VideoStack.Open(video);
    }
}
