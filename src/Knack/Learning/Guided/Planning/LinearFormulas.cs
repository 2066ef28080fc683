using Knack.Common;
using Knack.Policies;

namespace Knack.Learning.Guided.Planning;

/// <summary>The planner's view of its own formulas, all of which are linear.</summary>
internal static class LinearFormulas
{
    public static double Offset(this Formula formula) => formula.TryLinear(out double offset, out _) ? offset : 0;

    public static IReadOnlyList<Term> Terms(this Formula formula) =>
        formula.TryLinear(out _, out IReadOnlyList<Term>? terms) ? terms : [];

    public static double At(this Formula formula, Func<Term, double> measured) => Meaning.Limit(
        formula.Offset() + formula.Terms().Sum(term => term.Gain * Period.Wrap(measured(term) - term.Origin, term.Period)),
        formula);
}
