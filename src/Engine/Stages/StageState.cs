using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace AstroBeats.Engine;

/// <summary>Copies and compares stages field by field, which covers settings that are not declared as parameters.</summary>
internal static class StageState
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Type[] Collections =
        [typeof(List<>), typeof(HashSet<>), typeof(Dictionary<,>), typeof(SortedSet<>), typeof(SortedDictionary<,>)];

    /// <summary>A copy that shares the stage's lists, so that a script sees what a running stage adds to them.</summary>
    public static IStage Copy(IStage stage) => (IStage)MemberwiseClone(stage);

    /// <summary>A copy with arrays, lists, sets and dictionaries of its own.</summary>
    public static IStage SeparateCopy(IStage stage)
    {
        IStage copy = Copy(stage);
        foreach (FieldInfo field in FieldsOf(stage.GetType(), BindingFlags.Instance))
        {
            if (field.GetValue(stage) is IEnumerable collection and not string)
            {
                field.SetValue(copy, CopyOf(collection));
            }
        }

        return copy;
    }

    public static bool AreEqual(IStage a, IStage b) => new StageSnapshot(a).Matches(new StageSnapshot(b));

    /// <summary>The files that the stage's parameters name.</summary>
    public static IEnumerable<string> Files(IStage stage) =>
        StageDescriptor.Of(stage).Parameters.Where(p => p.Declaration.IsPath).Select(p => p.GetText(stage)).Where(File.Exists);

    /// <summary>The instance or static fields of a type and of its base types.</summary>
    public static IEnumerable<FieldInfo> FieldsOf(Type? type, BindingFlags kind) =>
        type is null ? [] : type.GetFields(Declared | kind).Concat(FieldsOf(type.BaseType, kind));

    private static object? CopyOf(IEnumerable collection)
    {
        Type type = collection.GetType();
        if (collection is Array array)
        {
            return array.Clone();
        }

        if (!type.IsGenericType || !Collections.Contains(type.GetGenericTypeDefinition()))
        {
            return collection;
        }

        object? comparer = type.GetProperty("Comparer")?.GetValue(collection);
        return Activator.CreateInstance(type, comparer is null ? [collection] : [collection, comparer]);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object original);
}
