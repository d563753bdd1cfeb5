using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Czi;

/// <summary>What a CZI document holds: from its directories, or by walking its segments when those are lost.</summary>
internal sealed class Contents
{
    // Offsets in the file's first segment.
    private const int DirectoryAt = 52;
    private const int MetadataAt = 60;
    private const int UpdatePendingAt = 68;
    private const int AttachmentsAt = 72;
    private const int FileHeaderBytes = 80;

    // The directory, the metadata and attachments each start with a count or a size, and then padding.
    private const int DirectoryHeaderBytes = 128;
    private const int OtherHeaderBytes = 256;

    // An attachment's entry is in the directory of attachments, and again in its own segment after its size.
    private const int AttachmentEntryBytes = 128;
    private const int AttachmentPositionAt = 12;
    private const int AttachmentTypeAt = 40;
    private const int OwnAttachmentEntryAt = 16;

    private readonly InputFile file;

    public Contents(InputFile file)
    {
        this.file = file;
        ReadOnlySpan<byte> header = file.Holds(Segment.HeaderBytes, FileHeaderBytes)
            ? file.Read(Segment.HeaderBytes, FileHeaderBytes)
            : throw new InputException(
                file.Path, "The file is truncated within its header. No frame is whole.", "Copy it again.");
        if (Parts.NumberOf(file) != 0)
        {
            throw new InputException(
                file.Path, "It is a later part of a Zeiss CZI recording.", "Give the first file, whose name has no number.");
        }

        long metadata = ReadInt64LittleEndian(header[MetadataAt..]);
        long attachments = ReadInt64LittleEndian(header[AttachmentsAt..]);
        bool isFinished = ReadInt32LittleEndian(header[UpdatePendingAt..]) == 0;
        if (isFinished && Segment.Whole(file, ReadInt64LittleEndian(header[DirectoryAt..]), Segment.Directory) is { } directory)
        {
            ReadDirectory(directory);
            ReadMetadata(Segment.Whole(file, metadata, Segment.Metadata));
            ReadAttachments(Segment.Whole(file, attachments, Segment.AttachmentDirectory));
            Damage = metadata > 0 && Xml is null ? "The file is truncated or damaged: its metadata is missing." : null;
        }
        else
        {
            Walk();
            Damage = "The file is truncated or was never finished: its list of frames is missing.";
        }
    }

    public List<Entry> Entries { get; } = [];

    /// <summary>The description of the experiment; null when there is none.</summary>
    public string? Xml { get; private set; }

    /// <summary>The time of each time point in seconds; empty when the file has no such list.</summary>
    public double[] Stamps { get; private set; } = [];

    public string? Damage { get; }

    private void ReadDirectory(Segment directory)
    {
        int count = CountOf(directory);
        ReadOnlySpan<byte> rest = directory.Read(file, DirectoryHeaderBytes, directory.Room - DirectoryHeaderBytes);
        while (Entries.Count < count)
        {
            Entries.Add(new Entry(rest, file));
            rest = rest[Entries[^1].Bytes..];
        }
    }

    private void ReadMetadata(Segment? metadata)
    {
        if (metadata is { } segment)
        {
            Xml = Encoding.UTF8.GetString(segment.Read(file, OtherHeaderBytes, CountOf(segment)));
        }
    }

    private void ReadAttachments(Segment? attachments)
    {
        if (attachments is not { } directory)
        {
            return;
        }

        byte[] entries = directory.Read(file, OtherHeaderBytes, (long)CountOf(directory) * AttachmentEntryBytes);
        if (entries.Chunk(AttachmentEntryBytes).FirstOrDefault(IsStamps) is { } entry
            && Segment.Whole(file, ReadInt64LittleEndian(entry.AsSpan(AttachmentPositionAt)), Segment.Attachment) is { } found)
        {
            ReadStamps(found);
        }
    }

    private static bool IsStamps(byte[] entry) => entry.AsSpan(AttachmentTypeAt).StartsWith("CZTIMS"u8);

    // A size that writers disagree on, a count, then that many doubles.
    private void ReadStamps(Segment attachment)
    {
        const int ListHeaderBytes = 2 * sizeof(int);
        int count = ReadInt32LittleEndian(attachment.Read(file, OtherHeaderBytes + sizeof(int), sizeof(int)));
        byte[] stamps = attachment.Read(file, OtherHeaderBytes + ListHeaderBytes, (long)count * sizeof(double));
        Stamps = [.. stamps.Chunk(sizeof(double)).Select(stamp => ReadDoubleLittleEndian(stamp))];
    }

    private void Walk()
    {
        foreach (Segment segment in Segment.Walk(file))
        {
            switch (segment.Name)
            {
                case Segment.SubBlock:
                    long size = Math.Min(Entry.MostBytes, segment.Room - Block.EntryAt);
                    var entry = new Entry(segment.Read(file, Block.EntryAt, size), file);
                    entry.Position = segment.Start - Segment.HeaderBytes;
                    Entries.Add(entry);
                    break;
                case Segment.Metadata:
                    ReadMetadata(segment);
                    break;
                case Segment.Attachment when IsStamps(segment.Read(file, OwnAttachmentEntryAt, AttachmentEntryBytes)):
                    ReadStamps(segment);
                    break;
            }
        }
    }

    private int CountOf(Segment segment) => ReadInt32LittleEndian(segment.Read(file, 0, sizeof(int)));
}
