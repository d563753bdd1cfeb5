using System.Reflection;
using System.Runtime.CompilerServices;

namespace AstroBeats.Engine;

/// <summary>Copies and compares stages field by field, which covers settings that are not declared as parameters.</summary>
internal static class StageState
{
    public static IStage Copy(IStage stage) => (IStage)MemberwiseClone(stage);

    public static bool AreEqual(IStage a, IStage b)
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        bool equal = a.GetType() == b.GetType();
        for (Type? type = a.GetType(); equal && type is not null; type = type.BaseType)
        {
            equal = type.GetFields(Own).All(field => Equals(field.GetValue(a), field.GetValue(b)));
        }

        return equal;
    }

    /// <summary>The files that the stage's parameters name.</summary>
    public static IEnumerable<string> Files(IStage stage) =>
        StageDescriptor.Of(stage).Parameters.Where(p => p.Declaration.IsPath).Select(p => p.GetText(stage)).Where(File.Exists);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object original);
}
