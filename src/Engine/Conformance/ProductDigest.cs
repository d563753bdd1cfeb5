using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace AstroBeats.Engine;

/// <summary>Reduces all that a stage made to one number a product, so that two runs can be compared bit for bit.</summary>
internal sealed class ProductDigest
{
    private readonly XxHash64 hash = new();

    /// <summary>The name of the first thing that differs between two executions; null when nothing does.</summary>
    public static string? Difference(StageExecution a, StageExecution b) =>
        a.Outputs.Keys.FirstOrDefault(type => Of(a.Outputs[type]) != Of(b.Outputs[type]))?.Name
        ?? (
            Of(a.Summary.OrderBy(entry => entry.Key).ToArray()) != Of(b.Summary.OrderBy(entry => entry.Key).ToArray())
                ? "the summary"
            : !a.RejectionCounts.ToHashSet().SetEquals(b.RejectionCounts) ? "the counts of rejections"
            : null);

    private static ulong Of(object product)
    {
        var digest = new ProductDigest();
        digest.Add(product);
        return digest.hash.GetCurrentHashAsUInt64();
    }

    private void Add(object? item)
    {
        switch (item)
        {
            case FrameSource source:
                AddAll<float>(source.Read(source.Bounds));
                break;
            case DendriteMask mask:
                AddAll(mask.Pixels);
                break;
            case Detection detection:
                Add((detection.Peak, detection.Strength, detection.Confidence));
                AddAll(detection.Cells.Span);
                AddAll(detection.Signal.Span);
                break;
            case Transient transient:
                Add((transient.Peak, transient.Kind, transient.Trace?.Start, transient.Trace?.F0));
                Add(transient.Values);
                AddAll(transient.Voxels.Span);
                AddAll(transient.Trace is { } trace ? trace.DeltaFOverF0.Span : []);
                break;
            case System.Collections.IEnumerable list and not string:
                foreach (object? element in list)
                {
                    Add(element);
                }

                Add((item as Detections)?.Decoys);
                break;
            default:
                // Records and tuples print every member, and numbers print every bit.
                hash.Append(Encoding.UTF8.GetBytes($"{item};"));
                break;
        }
    }

    private void AddAll<T>(ReadOnlySpan<T> values)
        where T : struct => hash.Append(MemoryMarshal.AsBytes(values));
}
