namespace AstroBeats.Formats;

/// <summary>A PNG or BMP file as a movie of one frame, which a folder of them joins into a longer one.</summary>
internal sealed class PictureMovie(PictureFile picture, int channel, Findings findings)
    : StoredMovie(1, picture.Height, picture.Width, findings.ToInfo(PictureDecoder.TypeOf(picture)), findings)
{
    private const int Colours = 3;

    private bool MustBeGrey { get; init; }

    /// <param name="file">The picture.</param>
    /// <param name="selection">What the user chose.</param>
    /// <param name="firstIsGrey">
    /// Whether the movie's first picture was grey, which spares decoding each of the others twice. It is set if null.
    /// </param>
    public static PictureMovie Open(InputFile file, MovieSelection selection, ref bool? firstIsGrey)
    {
        var picture = new PictureFile(file);
        var findings = new Findings(file.Path, picture.IsPng ? "PNG" : "BMP");

        // A blank picture looks grey in a movie of any colour, so a user may always choose a colour.
        firstIsGrey ??= picture.IsGrey || HasEqualColours(picture);
        bool isGrey = picture.IsGrey || (firstIsGrey.Value && selection.Channel is null or 0);
        if (isGrey && !picture.IsGrey)
        {
            findings.Notes.Add("Grey saved in colour: the three colours are equal, and are read as one channel.");
        }

        int channel = AxisChoice.Pick('C', isGrey ? 1 : Colours, selection.Channel, findings);
        AxisChoice.Pick('P', 1, selection.Position, findings);
        AxisChoice.Pick('Z', 1, selection.Plane, findings);
        return new PictureMovie(picture, channel, findings) { MustBeGrey = isGrey && selection.Channel is null };
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        SampleType type = PictureDecoder.TypeOf(picture);
        int samples = picture.IsGrey ? 1 : PictureDecoder.Samples;
        byte[] decoded = picture.IsGrey ? PictureDecoder.Greys(picture) : PictureDecoder.Colours(picture);
        if (MustBeGrey && !picture.IsGrey && !AreEqual(decoded, type.Bytes))
        {
            throw new InputException(
                picture.File.Path, "It is in colour, and the first picture is grey.", "Choose a colour: green is --channel 1.");
        }

        new Raster(type, Width * samples * type.Bytes, samples).Convert(decoded, channel, region, pixels);
    }

    private static bool HasEqualColours(PictureFile picture) =>
        AreEqual(PictureDecoder.Colours(picture), PictureDecoder.TypeOf(picture).Bytes);

    // The bytes of red and green equal those of green and blue only if all three are the same.
    private static bool AreEqual(byte[] colours, int sampleBytes)
    {
        for (int pixel = 0; pixel < colours.Length; pixel += PictureDecoder.Samples * sampleBytes)
        {
            for (int i = pixel; i < pixel + (2 * sampleBytes); i++)
            {
                if (colours[i] != colours[i + sampleBytes])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
