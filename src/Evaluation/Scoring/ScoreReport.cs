using System.Text;
using System.Text.Json;

namespace AstroBeats.Evaluation;

/// <summary>A score for people and for programs.</summary>
internal sealed record ScoreReport(Score Score, GroundTruth Truth, int? ActionPotentials, double EstimatedFalseShare = double.NaN)
{
    private double FalseShare => Score.Found.Count == 0 ? double.NaN : 1 - Score.Precision;

    public string ToText(bool withGroups = true)
    {
        int matched = Score.Pairs.Count;
        bool classifies = Score.Found.Any(found => found.Kind != EventKinds.Unclassified);
        static string Both(string ours, string how, string truth) =>
            ours == "-" || truth == "-" ? "-" : $"{ours} {how}, {truth} true";
        static string Count(int? count) => TextTable.Number(count ?? double.NaN);
        string[][] figures =
        [
            ["Precision", TextTable.Share(Score.Precision)],
            ["Recall", TextTable.Share(Score.Recall)],
            ["F1", TextTable.Share(Score.F1)],
            ["Dice, median", TextTable.Share(Score.Dice)],
            ["Kind right", TextTable.Share(classifies ? Score.KindAccuracy : double.NaN)],
            [$"Amplitude error, median above SNR {Score.WellMeasuredSnr}", TextTable.Percent(Score.AmplitudeError)],
            [$"Decay error, median above SNR {Score.WellMeasuredSnr}", TextTable.Percent(Score.DecayError)],
            ["False discovery rate", Both(TextTable.Share(EstimatedFalseShare), "estimated", TextTable.Share(FalseShare))],
            ["Action potentials", Both(Count(ActionPotentials), "found", Count(Truth.ActionPotentials))],
        ];
        return $"{Score.Truth.Count} true events, {Score.Found.Count} found: " +
            $"{matched} matched, {Score.Found.Count - matched} false, {Score.Truth.Count - matched} missed.\n\n" +
            TextTable.Format(figures.Where(figure => figure[1] != "-"), 2) +
            (withGroups ? Groups("Kind", Score.ByKind) + Groups("SNR", Score.ByStrength) : "");
    }

    public string ToJson()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            WriteNumbers(
                json,
                ("true", Score.Truth.Count),
                ("found", Score.Found.Count),
                ("matched", Score.Pairs.Count),
                ("false", Score.False.Count()),
                ("missed", Score.Missed.Count()),
                ("skipped", Truth.Skipped),
                ("precision", Score.Precision),
                ("recall", Score.Recall),
                ("f1", Score.F1),
                ("dice", Score.Dice),
                ("class_accuracy", Score.KindAccuracy),
                ("amplitude_error", Score.AmplitudeError),
                ("decay_error", Score.DecayError),
                ("false_discovery_rate", FalseShare),
                ("estimated_false_discovery_rate", EstimatedFalseShare));
            if ((ActionPotentials, Truth.ActionPotentials) is (int found, int expected))
            {
                json.WriteStartArray("action_potentials");
                json.WriteNumberValue(found);
                json.WriteNumberValue(expected);
                json.WriteEndArray();
            }

            WriteGroups(json, "by_kind", Score.ByKind);
            WriteGroups(json, "by_snr", Score.ByStrength);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static string Groups(string title, IReadOnlyList<GroupScore> groups) =>
        groups.Count == 0
            ? ""
            : "\n"
                + TextTable.Format([
                    [title, "true", "matched", "recall", "Dice"],
                    .. groups.Select(group =>
                        (string[])
                            [
                                group.Name,
                                $"{group.True}",
                                $"{group.Matched}",
                                TextTable.Share(group.Recall),
                                TextTable.Share(group.Dice),
                            ]),
                ]);

    private static void WriteGroups(Utf8JsonWriter json, string name, IReadOnlyList<GroupScore> groups)
    {
        json.WriteStartObject(name);
        foreach (GroupScore group in groups)
        {
            json.WriteStartObject(group.Name);
            WriteNumbers(json, ("true", group.True), ("matched", group.Matched), ("recall", group.Recall), ("dice", group.Dice));
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    // JSON has no NaN: a figure that the truth cannot give is left out.
    private static void WriteNumbers(Utf8JsonWriter json, params (string Name, double Value)[] numbers)
    {
        foreach (var (name, value) in numbers.Where(number => double.IsFinite(number.Value)))
        {
            json.WriteNumber(name, value);
        }
    }
}
