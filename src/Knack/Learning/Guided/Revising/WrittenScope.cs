using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>What written rules say of a cell, even if their numbers are wrong: which readings matter.</summary>
internal static class WrittenScope
{
    /// <summary>
    /// The model, with all that the written rules read taken to matter. Its worlds would otherwise leave those readings unmoved,
    /// and a rule that waits for one would wait for ever.
    /// </summary>
    public static WorldModel WithWrittenScope(this WorldModel model) =>
        model.Words.Task.Written is { } written ? model.Suspecting(VariablesOf(written.Policy, model.Words)) : model;

    /// <summary>The variables that a policy reads.</summary>
    public static IEnumerable<int> VariablesOf(RulePolicy policy, Vocabulary words)
    {
        IEnumerable<int> named = words.Named
            .Where(v => words.Variables[v].Sensors.Any(sensor => policy.Sources.Contains(words.Sensors[sensor].Name)));
        IEnumerable<int> numbers = words.Numbers.Where(v => policy.Reads(words.MeasureOf(v).Sensing, words.MeasureOf(v).Measure));
        return named.Concat(numbers);
    }
}
