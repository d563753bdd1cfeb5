using System.Reflection;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>The statements that turn one pipeline into another.</summary>
internal static class PipelineChanges
{
    public static List<string> Between(Pipeline before, Pipeline after)
    {
        var lines = new List<string>();
        List<IStage> stages = [.. before];
        foreach (IStage gone in before.Where(stage => !after.Any(other => other.GetType() == stage.GetType())))
        {
            lines.Add($"Pipeline.Remove<{NameOf(gone)}>();");
            stages.Remove(gone);
        }

        for (int index = 0; index < after.Count; index++)
        {
            if (index == stages.Count || stages[index].GetType() != after[index].GetType())
            {
                lines.Add(Place(after[index], index, stages));
            }
        }

        for (int index = 0; index < after.Count; index++)
        {
            IStage written = StageState.Copy(stages[index]);
            IStage now = after[index];
            string target = after.Count(now.GetType().IsInstanceOfType) == 1
                ? $"Pipeline.Get<{NameOf(now)}>()"
                : $"(({NameOf(now)})Pipeline[{index}])";

            // Setting one parameter may change a later one, so each is compared with what the lines so far would give.
            foreach (ParameterDescriptor parameter in StageDescriptor.Of(now).Parameters)
            {
                object? value = parameter.GetValue(now);
                if (!Equals(parameter.GetValue(written), value))
                {
                    PropertyInfo property = now.GetType().GetProperty(parameter.Name)!;
                    property.SetValue(written, value);
                    lines.Add(property.GetSetMethod()?.ReturnParameter.GetRequiredCustomModifiers() is []
                        ? $"{target}.{parameter.Name} = {CSharpText.Value(value)};"
                        : $"Pipeline.Set({CSharpText.Value(parameter.FullName)}, {CSharpText.Value(parameter.GetText(now))});");
                }
            }
        }

        return lines;
    }

    // A stage that stands later is moved, not made again, because the recipe may have given it more than parameters.
    private static string Place(IStage stage, int index, List<IStage> stages)
    {
        string call = index == stages.Count ? "Pipeline.Add"
            : index == 0 ? $"Pipeline.InsertBefore<{NameOf(stages[0])}>"
            : $"Pipeline.InsertAfter<{NameOf(stages[index - 1])}>";
        int later = stages.FindIndex(index, other => other.GetType() == stage.GetType());
        stages.Insert(index, later < 0 ? stage : stages[later]);
        if (later < 0)
        {
            return $"{call}({CSharpText.New(stage)});";
        }

        stages.RemoveAt(later + 1);
        return $"{{\n    var moved = Pipeline.Get<{NameOf(stage)}>();\n" +
            $"    Pipeline.Remove<{NameOf(stage)}>();\n    {call}(moved);\n}}";
    }

    private static string NameOf(IStage stage) => CSharpText.Name(stage.GetType());
}
