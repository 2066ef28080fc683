using Knack.Policies;
using Knack.Skills;

namespace Knack.Hierarchy;

/// <summary>Refuses written rules that could be run at once on turns whose zero is not declared.</summary>
internal static class WrittenTurns
{
    /// <returns>The same rules.</returns>
    /// <exception cref="InputException">Some use such a turn.</exception>
    public static Dictionary<string, WrittenPolicy> Checked(Dictionary<string, WrittenPolicy> written, Repertoire repertoire)
    {
        foreach (WrittenPolicy rules in written.Values.Where(rules => !rules.IsOpen))
        {
            foreach (Measured used in rules.Policy.Rules.SelectMany(rule => rule.Measures()))
            {
                IEnumerable<SensingAction> reading = repertoire.Sensing.Where(action => action.Name == used.Sensing);
                if (PoseProblems.Unanchored(used.Measure, reading) is { } cause)
                {
                    throw new InputException(cause, rules.Source);
                }
            }
        }

        return written;
    }
}
