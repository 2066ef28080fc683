using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Improves the numbers in a policy, one at a time. A step is sized by what it does to the values that the runs meet, so any
/// expression can be tuned, in any unit.
/// </summary>
internal sealed class Tuner(Workshop workshop)
{
    private const int MostMoments = 40, MostSteps = 4;

    /// <summary>A range with an open end counts as so many standard deviations of its value wide.</summary>
    private const double OpenWidth = 3;

    /// <summary>A number is rounded as if its range were so many of its units, which keeps the finest step visible.</summary>
    private const double UnitsInSpan = 3;

    /// <summary>A constant is changed by this share to measure a formula's slope.</summary>
    private const double Nudge = 1e-6;

    /// <summary>A constant only shifts a formula if its slopes differ by less than this share.</summary>
    private const double ShiftTolerance = 1e-3;

    /// <summary>A formula that hardly varies is taken to spread over this share of its range, so that it still moves.</summary>
    private const double LeastSpread = 0.08;

    /// <summary>The steps to try, as shares of the spread of the value that they change.</summary>
    private static readonly double[] Shares = [0.25, 0.08, 0.025];

    /// <summary>Gives a rule with one of its numbers moved by a share.</summary>
    private delegate Rule Knob(Rule rule, double share);

    public Rated Tune(Rated best)
    {
        List<(int Place, Knob Knob)> knobs = KnobsOf(best.Policy);
        foreach (double share in Shares)
        {
            foreach ((int place, Knob knob) in knobs.TakeWhile(_ => workshop.Spent < 1))
            {
                Rated raised = Turn(best, place, knob, share);
                best = raised == best ? Turn(best, place, knob, -share) : raised;
            }
        }

        return best;
    }

    /// <summary>The expression with its constant at a place changed. Constants are counted from left to right.</summary>
    private static Expression WithConstant(Expression expression, int place, Func<double, double> change) =>
        expression.Rewrite(node => node is Constant constant && place-- == 0 ? change(constant.Value) : node);

    /// <summary>A formula on a logarithmic scale is tuned by its exponent.</summary>
    private static (Expression Tuned, double Range) OnEvenScale(Formula formula) =>
        formula is { Value: Applied(Function.Exp, Expression exponent), Min: > 0 }
            ? (exponent, Math.Log(formula.Max / formula.Min))
            : (formula.Value, formula.Max - formula.Min);

    private static double Moved(double value, double share, double unit) =>
        Rounding.Round(value + share * unit, UnitsInSpan * unit);

    private static Rule WithMinMoved(Rule rule, int place, double share, double width)
    {
        Between range = (Between)rule.When[place];
        double min = Math.Min(Moved(range.Min!.Value, share, width), range.Max ?? double.MaxValue);
        return rule with { When = rule.When.Replacing(place, range with { Min = min }) };
    }

    private static Rule WithMaxMoved(Rule rule, int place, double share, double width)
    {
        Between range = (Between)rule.When[place];
        double max = Math.Max(Moved(range.Max!.Value, share, width), range.Min ?? double.MinValue);
        return rule with { When = rule.When.Replacing(place, range with { Max = max }) };
    }

    private static Rule WithStepMoved(Rule rule, int place, Tunable constant, double share)
    {
        Call step = rule.Steps[place];
        Call moved = step with { Parameters = WithConstantMoved(step.Parameters!, constant, share) };
        return rule with { Steps = rule.Steps.Replacing(place, moved) };
    }

    private static Dictionary<string, Formula> WithConstantMoved(
        IReadOnlyDictionary<string, Formula> formulas, Tunable constant, double share)
    {
        Formula formula = formulas[constant.Parameter];
        Expression moved = WithConstant(formula.Value, constant.Place, old => Moved(old, share, constant.Unit));
        return new(formulas) { [constant.Parameter] = formula with { Value = moved } };
    }

    /// <summary>Turns a knob of the rule at a place for as long as that gains.</summary>
    private Rated Turn(Rated best, int place, Knob knob, double share)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            IReadOnlyList<Rule> rules = best.Policy.Rules;
            RulePolicy turned = workshop.Assemble(rules.Replacing(place, knob(rules[place], share)), best.Policy);
            if (workshop.Evaluator.Challenge(turned, best, Editor.LeastGain / 2) is not { } better)
            {
                break;
            }

            best = better;
        }

        return best;
    }

    private double[] ValuesOf(Expression expression, List<RunMemory> met) =>
        [.. met.Select(workshop.Simulator.Layout.Compile(expression))];

    /// <summary>By rule, what the runs knew at the first moments at which it was chosen.</summary>
    private List<RunMemory>[] MomentsByRule(RulePolicy policy)
    {
        List<RunMemory>[] met = [.. policy.Rules.Select(_ => new List<RunMemory>())];
        workshop.Evaluator.Rate(policy, (moment, rule, _) =>
        {
            if (rule >= 0 && met[rule].Count < MostMoments)
            {
                met[rule].Add(moment.Memory.Copy());
            }
        });
        return met;
    }

    /// <summary>Each knob with the place of its rule. A rule that is met only once has no spread to size a step by.</summary>
    private List<(int Place, Knob Knob)> KnobsOf(RulePolicy policy)
    {
        List<RunMemory>[] met = MomentsByRule(policy);
        List<(int Place, Knob Knob)> knobs = [];
        foreach ((int place, Rule rule) in policy.Rules.Index())
        {
            if (met[place].Count > 1)
            {
                IEnumerable<Knob> own = BoundKnobs(rule, met[place]).Concat(FormulaKnobs(rule, met[place]));
                knobs.AddRange(own.Select(knob => (place, knob)));
            }
        }

        return knobs;
    }

    private IEnumerable<Knob> BoundKnobs(Rule rule, List<RunMemory> met)
    {
        foreach ((int place, Condition condition) in rule.When.Index())
        {
            if (condition is not Between range)
            {
                continue;
            }

            double width = (range.Max - range.Min) ?? OpenWidth * ValuesOf(range.Value, met).StandardDeviation();
            if (range.Min is not null && width > 0)
            {
                yield return (now, share) => WithMinMoved(now, place, share, width);
            }

            if (range.Max is not null && width > 0)
            {
                yield return (now, share) => WithMaxMoved(now, place, share, width);
            }
        }
    }

    private IEnumerable<Knob> FormulaKnobs(Rule rule, List<RunMemory> met)
    {
        foreach ((int place, Call step) in rule.Steps.Index())
        {
            foreach (Tunable constant in ConstantsOf(step.Parameters, met))
            {
                yield return (now, share) => WithStepMoved(now, place, constant, share);
            }
        }

        if (rule.LookAgainAfter is null)
        {
            foreach (Tunable constant in ConstantsOf(rule.Basic, met))
            {
                yield return (now, share) => now with { Basic = WithConstantMoved(now.Basic!, constant, share) };
            }
        }
    }

    /// <summary>Of the constants that only shift a formula, as its offset and its origins do, the first stands for all.</summary>
    private IEnumerable<Tunable> ConstantsOf(IReadOnlyDictionary<string, Formula>? formulas, List<RunMemory> met)
    {
        foreach ((string name, Formula formula) in formulas?.Where(each => each.Value.Max > each.Value.Min) ?? [])
        {
            (Expression tuned, double range) = OnEvenScale(formula);
            double[] values = ValuesOf(tuned, met);
            double spread = Math.Max(values.StandardDeviation(), LeastSpread * range);
            bool hasShift = false;
            foreach ((int place, Constant constant) in tuned.Nodes().OfType<Constant>().Index())
            {
                double nudge = Nudge * (1 + Math.Abs(constant.Value));
                double[] nudged = ValuesOf(WithConstant(tuned, place, old => old + nudge), met);
                double[] slopes = [.. nudged.Zip(values, (after, before) => (after - before) / nudge)];
                double sensitivity = slopes.RootMeanSquare();
                bool isShift = slopes.StandardDeviation() < ShiftTolerance * sensitivity;
                if (sensitivity > 0 && !(isShift && hasShift))
                {
                    hasShift |= isShift;
                    yield return new(name, place, spread / sensitivity);
                }
            }
        }
    }

    /// <summary>A constant in a parameter's formula, and the change of it that moves the formula by its spread.</summary>
    private sealed record Tunable(string Parameter, int Place, double Unit);
}
