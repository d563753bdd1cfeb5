using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>
/// The outlines of text. Starting the font library takes a quarter of a second, which is too long for every run.
/// So the outlines of the usual characters are kept in the cache, and only text with others is shaped afresh.
/// </summary>
internal static class Typeface
{
    private const string Usual = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`"
        + "abcdefghijklmnopqrstuvwxyz{|}~µ²×·…–−±°Δσ";

    private static readonly Lazy<Letters[]> UsualLetters = new(() => ReadCache() ?? WriteCache());
    private static readonly ConcurrentDictionary<string, Letters> Shaped = [];

    // Another build may draw differently.
    private static string CachePath =>
        Path.Combine(UserFolders.Cache, $"letters-{typeof(Typeface).Module.ModuleVersionId:N}.bin");

    /// <summary>The pieces of a line, from left to right.</summary>
    public static Letters[] Of(string text)
    {
        var pieces = new Letters[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            int index = Usual.IndexOf(text[i]);
            if (index < 0)
            {
                return [Shaped.GetOrAdd(text, TextShaper.Shape)];
            }

            pieces[i] = UsualLetters.Value[index];
        }

        return pieces;
    }

    private static Letters[]? ReadCache()
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(File.ReadAllBytes(CachePath)));
            var all = new Letters[Usual.Length];
            for (int i = 0; i < all.Length; i++)
            {
                float advance = reader.ReadSingle();
                var edges = new Edge[reader.ReadUInt16()];
                reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(edges.AsSpan()));
                all[i] = new Letters(advance, edges);
            }

            return all[^1].Advance > 0 ? all : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static Letters[] WriteCache()
    {
        Letters[] all = [.. Usual.Select(character => TextShaper.Shape($"{character}"))];
        try
        {
            Directory.CreateDirectory(UserFolders.Cache);
            DiskFile.Write(CachePath, stream =>
            {
                foreach (Letters letters in all)
                {
                    stream.Write(BitConverter.GetBytes(letters.Advance));
                    stream.Write(BitConverter.GetBytes((ushort)letters.Edges.Length));
                    stream.Write(MemoryMarshal.AsBytes(letters.Edges.AsSpan()));
                }
            });
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InputException)
        {
            // Without a cache, the next run shapes them again.
        }

        return all;
    }
}
