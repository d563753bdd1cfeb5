using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace AstroBeats.Evaluation;

/// <summary>
/// Outlines saved with <c>numpy.savez</c>: under each event's id, the (y, x) of its pixels on its own frame, as
/// <c>numpy.argwhere</c> gives them. An array named <c>action_potentials</c> lists those.
/// </summary>
internal static class OutlineArchive
{
    private const int MostBytes = 64 << 20;

    public static GroundTruth Attach(GroundTruth truth, string path)
    {
        try
        {
            using ZipArchive archive = ZipFile.OpenRead(path);
            TrueEvent[] events =
            [
                .. truth.Events.Select(target =>
                    archive.GetEntry($"{target.Id}.npy") is { } entry
                        ? target with
                        {
                            Outline = ReadPixels(entry, target.Voxel.Frame),
                        }
                        : target),
            ];
            truth = truth with
            {
                Events = events,
                OutlineFile = path,
                ActionPotentials = archive.GetEntry("action_potentials.npy") is { } spikes
                    ? ReadArray(spikes).Shape[0]
                    : truth.ActionPotentials,
            };
            int bare = events.Count(target => target.Outline.Count == 0);
            return bare == 0 ? truth : truth.Warn($"{path}: {bare} of {events.Length} true events have no array under their id.");
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or UnauthorizedAccessException
            or FormatException or OverflowException or IndexOutOfRangeException or ArgumentOutOfRangeException)
        {
            throw new InputException(
                path,
                $"It is not an archive of outlines: {exception.Message}",
                "Save an integer array of (y, x) rows under each id.",
                exception);
        }
    }

    private static Voxel[] ReadPixels(ZipArchiveEntry entry, int frame)
    {
        var (header, shape, data) = ReadArray(entry);
        int size =
            header.Contains("'<i8'", StringComparison.Ordinal) ? 8
            : header.Contains("'<i4'", StringComparison.Ordinal) ? 4
            : 0;
        if (size == 0 || shape is not [int rows, 2] || data.Length != rows * 2L * size)
        {
            throw new InvalidDataException($"{entry.Name} is not an int32 or int64 array of two columns.");
        }

        bool byColumn = header.Contains("'fortran_order': True", StringComparison.Ordinal);
        int At(int row, int column) =>
            BinaryPrimitives.ReadInt32LittleEndian(data.AsSpan(size * (byColumn ? (column * rows) + row : (2 * row) + column)));
        return [.. Enumerable.Range(0, rows).Select(row => new Voxel(frame, At(row, 0), At(row, 1))).Distinct()];
    }

    private static (string Header, int[] Shape, byte[] Data) ReadArray(ZipArchiveEntry entry)
    {
        using var reader = new BinaryReader(entry.Open());
        if (entry.Length > MostBytes
            || reader.ReadBytes(8) is not [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, _])
        {
            throw new InvalidDataException($"{entry.Name} is not a small NumPy array.");
        }

        string header = Encoding.ASCII.GetString(reader.ReadBytes(reader.ReadUInt16()));
        string[] sizes = header.Split('(', ')')[1]
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return (header, Array.ConvertAll(sizes, int.Parse), reader.ReadBytes((int)entry.Length));
    }
}
