using System.Collections;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;

namespace AstroBeats.Engine;

/// <summary>
/// Every value that a stage can reach at one moment: its fields, the items of its lists, and what its lambdas have captured.
/// A list that is changed later is still the same object, so comparing two stages' fields would not notice.
/// </summary>
internal sealed class StageSnapshot
{
    // A stage that holds more than this is run again, which costs less than comparing it.
    private const int MostValues = 100_000;

    private readonly List<object?> values = [];
    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<object?> waiting = [];

    public StageSnapshot(IStage stage)
    {
        waiting.Enqueue(stage);

        // A class in a script sees the script's static variables. A plugin's are its constants and caches.
        if (StageDescriptor.Of(stage).Plugin is null)
        {
            foreach (Type? type in (Type?[])[stage.GetType(), stage.GetType().DeclaringType])
            {
                Enqueue(
                    StageState.FieldsOf(type, BindingFlags.Static)
                        .Where(field => !field.IsLiteral)
                        .Select(field => field.GetValue(null)));
            }
        }

        while (waiting.TryDequeue(out object? value))
        {
            Take(value);
        }

        seen.Clear();
    }

    /// <summary>False when the stage holds something that may change unseen, so that equal snapshots prove nothing.</summary>
    public bool IsComplete { get; private set; } = true;

    public bool Matches(StageSnapshot other) => values.SequenceEqual(other.values);

    private static bool IsValue(object value) =>
        value.GetType().IsPrimitive || value is string or Enum or decimal or MemberInfo or Pointer or Regex or Uri or Version;

    // Products never change, and neither a movie nor a pipeline that a script has at hand is a stage's setting.
    private static bool IsFixed(object value) =>
        value is FrameSource or DendriteMask or Formats.Result or Pipeline
        || value.GetType() == typeof(object)
        || value.GetType() == typeof(Lock)
        || (value is not (IStage or ValueType) && IsTheHosts(value.GetType().Assembly));

    private static bool IsTheHosts(Assembly assembly) =>
        AssemblyLoadContext.GetLoadContext(assembly) == AssemblyLoadContext.Default
        && assembly.GetName().Name is { } name
        && name.StartsWith("AstroBeats.", StringComparison.Ordinal)
        && !name.EndsWith(".Tests", StringComparison.Ordinal);

    private void Take(object? value)
    {
        if (value is null || IsValue(value) || IsFixed(value))
        {
            values.Add(value);
            return;
        }

        Type type = value.GetType();
        if (!type.IsValueType && !seen.TryAdd(value, seen.Count))
        {
            values.Add(new Repeat(seen[value]));
            return;
        }

        values.Add(type);
        bool isFramework = type.Namespace?.Split('.')[0] is "System" or "Microsoft";
        switch (value)
        {
            case Delegate lambda:
                Enqueue(lambda.GetInvocationList().SelectMany(one => (object?[])[one.Method, one.Target]));
                break;
            case Array or ICollection or IReadOnlySet<string> or IReadOnlySet<int> when isFramework || value is Array:
                values.Add(Enqueue(((IEnumerable)value).Cast<object?>()));
                break;
            case IDisposable when isFramework && !type.IsValueType:
                // A stream, a task or a lazy query depends on more than its fields.
                values.Add(value);
                IsComplete = false;
                break;
            default:
                Enqueue(StageState.FieldsOf(type, BindingFlags.Instance).Select(field => field.GetValue(value)));
                break;
        }
    }

    private int Enqueue(IEnumerable<object?> items)
    {
        int count = 0;
        foreach (object? item in items)
        {
            if (values.Count + waiting.Count >= MostValues)
            {
                IsComplete = false;
                break;
            }

            waiting.Enqueue(item);
            count++;
        }

        return count;
    }

    // An object that was met before, by its place in the order of meeting.
    private sealed record Repeat(int Place);
}
