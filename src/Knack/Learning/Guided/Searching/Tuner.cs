using Knack.Learning.Guided.Evaluating;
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

    /// <summary>The steps to try, as shares of the spread of the value that they change.</summary>
    private static readonly double[] Shares = [0.25, 0.08, 0.025];

    /// <summary>Gives a rule with one of its numbers moved by a share.</summary>
    private delegate Rule Knob(Rule rule, double share);

    public Rated Tune(Rated best)
    {
        List<RunMemory>[] met = [.. best.Policy.Rules.Select(_ => new List<RunMemory>())];
        workshop.Evaluator.Rate(best.Policy, (moment, rule, _) =>
        {
            if (rule >= 0 && met[rule].Count < MostMoments)
            {
                met[rule].Add(moment.Memory.Copy());
            }
        });

        (int Place, Knob Knob)[] knobs = [.. best.Policy.Rules.Index().Where(each => met[each.Index].Count > 1)
            .SelectMany(each => KnobsOf(each.Item, met[each.Index]), (each, knob) => (each.Index, knob))];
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

    private IEnumerable<Knob> KnobsOf(Rule rule, List<RunMemory> met) =>
        Enumerable.Range(0, rule.When.Count).SelectMany(place => BoundsOf(rule, place, met))
            .Concat(
                from step in rule.Steps.Index()
                from edit in ConstantsOf(step.Item.Parameters, met)
                select (Knob)((now, share) => now with
                {
                    Steps = now.Steps.Replacing(step.Index, step.Item with { Parameters = edit(now.Steps[step.Index].Parameters!, share) }),
                }))
            .Concat(
                from edit in rule.LookAgainAfter is null ? ConstantsOf(rule.Basic, met) : []
                select (Knob)((now, share) => now with { Basic = edit(now.Basic!, share) }));

    private IEnumerable<Knob> BoundsOf(Rule rule, int place, List<RunMemory> met)
    {
        if (rule.When[place] is not Between range)
        {
            yield break;
        }

        double width = range.Max - range.Min ?? 3 * ValuesOf(range.Value, met).StandardDeviation();
        Rule Edited(Rule now, Func<Between, Between> edit) => now with { When = now.When.Replacing(place, edit((Between)now.When[place])) };
        double Moved(double bound, double share) => Rounding.Round(bound + share * width, 3 * width);
        if (range.Min is not null && width > 0)
        {
            yield return (now, share) => Edited(now, old => old with { Min = Math.Min(Moved(old.Min!.Value, share), old.Max ?? double.MaxValue) });
        }

        if (range.Max is not null && width > 0)
        {
            yield return (now, share) => Edited(now, old => old with { Max = Math.Max(Moved(old.Max!.Value, share), old.Min ?? double.MinValue) });
        }
    }

    /// <summary>Of the constants that only shift a formula, as its offset and its origins do, the first stands for all.</summary>
    private IEnumerable<Func<IReadOnlyDictionary<string, Formula>, double, Dictionary<string, Formula>>> ConstantsOf(
        IReadOnlyDictionary<string, Formula>? formulas, List<RunMemory> met)
    {
        foreach ((string name, Formula formula) in formulas?.Where(each => each.Value.Max > each.Value.Min) ?? [])
        {
            double[] values = ValuesOf(formula.Value, met);
            double spread = Math.Max(values.StandardDeviation(), Shares[1] * (formula.Max - formula.Min));
            bool hasShift = false;
            foreach ((int place, Constant constant) in formula.Value.Nodes().OfType<Constant>().Index())
            {
                double nudge = 1e-6 * (1 + Math.Abs(constant.Value));
                double[] slopes = [.. ValuesOf(WithConstant(formula.Value, place, old => old + nudge), met)
                    .Zip(values, (nudged, value) => (nudged - value) / nudge)];
                double sensitivity = slopes.RootMeanSquare();
                bool isShift = slopes.StandardDeviation() < 1e-3 * sensitivity;
                if (sensitivity > 0 && !(isShift && hasShift))
                {
                    hasShift |= isShift;
                    double unit = spread / sensitivity;
                    yield return (now, share) => new(now)
                    {
                        [name] = now[name] with
                        {
                            Value = WithConstant(now[name].Value, place, old => Rounding.Round(old + share * unit, 3 * unit)),
                        },
                    };
                }
            }
        }
    }
}
