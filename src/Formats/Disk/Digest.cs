using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;

namespace AstroBeats.Formats;

/// <summary>Short texts that change when their subject does. They guard against accidents, not against forgery.</summary>
internal static class Digest
{
    public static string Of(params IEnumerable<string> parts)
    {
        var hash = new XxHash64();
        foreach (string part in parts)
        {
            hash.Append(BitConverter.GetBytes(part.Length));
            hash.Append(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Eight hexadecimal digits that stand for a text in a file name.</summary>
    public static string ForName(string text) => Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(text)), 0, 4);

    /// <summary>The compiler derives a module's id from its code.</summary>
    public static string Of(Assembly assembly) => assembly.ManifestModule.ModuleVersionId.ToString("N");

    /// <summary>Covers every byte of the file.</summary>
    public static string OfFile(string path, CancellationToken cancellation = default)
    {
        var hash = new XxHash3();
        byte[] buffer = new byte[80 * 1024];
        using var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0);
        for (int count; (count = file.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.Append(buffer.AsSpan(0, count));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
