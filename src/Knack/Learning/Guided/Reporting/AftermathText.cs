using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Says what a try and the undoing behaviour leave behind, of the variables that matter.</summary>
internal sealed class AftermathText(WorldModel model)
{
    public IEnumerable<string> Sentences()
    {
        string undoing = model.Words.Task.Skill.Undo is { IsVoid: false } undo ? $" and '{undo.Name}'" : "";
        string? afterSuccess = Describe(hit: true);
        string? afterMiss = Describe(hit: false);
        if (afterSuccess is not null)
        {
            yield return $"After a success{undoing}, {afterSuccess}.";
        }

        if (afterMiss is not null)
        {
            yield return $"After a miss{undoing}, {afterMiss}.";
        }
    }

    private string? Describe(bool hit) =>
        model.Relevance.Changeable.Select(v => Describe(v, hit)).OfType<string>().ToList() is [_, ..] parts
            ? string.Join(", and ", parts)
            : null;

    private string? Describe(int v, bool hit)
    {
        string name = $"'{model.Words.NameOfDimension(v)}'";
        (Leaving leaving, double value) = model.Aftermath.Of(v, hit);
        return leaving switch
        {
            Leaving.Kept => $"{name} is as it was",
            Leaving.Scattered => $"{name} is anywhere among the starts",
            Leaving.Set when model.Words.Variables[v].States is { } states => $"{name} reads {states[(int)value]}",
            Leaving.Set => $"{name} is near {PolicyText.Number(value)}",
            _ => null,
        };
    }
}
