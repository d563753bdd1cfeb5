using System.Reflection;

namespace AstroBeats.Engine;

/// <summary>Help, <c>--set</c>, the console's form and the run record can all work from what the stage declares.</summary>
internal static class DeclarationRule
{
    public static string? Failure(StageTrial trial)
    {
        StageDescriptor stage = trial.Descriptor;
        if (string.IsNullOrWhiteSpace(stage.Description))
        {
            return "It has no description. Add [Stage(\"One sentence.\")] to its class.";
        }

        if (stage.Type.GetProperties(BindingFlags.Instance | BindingFlags.NonPublic).FirstOrDefault(
            property => property.IsDefined(typeof(ParameterAttribute))) is { } hidden)
        {
            return $"{hidden.Name} is declared as a parameter, but is not public.";
        }

        foreach (ParameterDescriptor parameter in stage.Parameters)
        {
            if (string.IsNullOrWhiteSpace(parameter.Declaration.Description))
            {
                return $"{parameter.FullName} has no description.";
            }

            // A run record holds the text, so the text must give the value back. Setting it also checks the range.
            IStage copy = StageState.Copy(trial.Stage);
            string text = parameter.GetText(copy);
            parameter.SetText(copy, text);
            if (parameter.GetText(copy) != text)
            {
                return $"{parameter.FullName} was set to {text} and reads {parameter.GetText(copy)}. Make it a plain property.";
            }
        }

        return null;
    }
}
