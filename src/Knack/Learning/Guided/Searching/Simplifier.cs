using Knack.Learning.Guided.Evaluating;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>Drops each rule, condition, step and term that the evaluator cannot justify.</summary>
internal sealed class Simplifier(Workshop workshop)
{
    public Rated Simplify(Rated best)
    {
        int place = best.Policy.Rules.Count - 1;
        while (place >= 0)
        {
            Rated holder = best;
            Rated? simpler = Simpler(holder.Policy, place)
                .Select(policy => workshop.Evaluator.Challenge(policy, holder, -Editor.LeastGain))
                .FirstOrDefault(rated => rated is not null);
            best = simpler ?? best;
            place = simpler is null ? place - 1 : Math.Min(place, best.Policy.Rules.Count - 1);
        }

        return best;
    }

    private static IEnumerable<Dictionary<string, Formula>> WithoutTerm(IReadOnlyDictionary<string, Formula>? formulas)
    {
        foreach ((string name, Formula formula) in formulas ?? new Dictionary<string, Formula>())
        {
            foreach (Expression shorter in WithoutTerm(formula.Value))
            {
                yield return new(formulas!) { [name] = formula with { Value = shorter } };
            }
        }
    }

    /// <summary>A sum without one of its terms. A constant offset stays.</summary>
    private static IEnumerable<Expression> WithoutTerm(Expression sum)
    {
        if (sum is not Operation(Operator.Add or Operator.Subtract, Expression left, Expression right) whole)
        {
            return [];
        }

        IEnumerable<Expression> fromLeft = left switch
        {
            Constant => [],
            Operation { Operator: Operator.Add or Operator.Subtract } =>
                WithoutTerm(left).Select(rest => whole with { Left = rest }),
            _ => [right],
        };
        IEnumerable<Expression> fromRight = right is Operation { Operator: Operator.Add }
            ? WithoutTerm(right).Select(rest => whole with { Right = rest })
            : [left];
        return [.. fromLeft, .. fromRight];
    }

    /// <summary>
    /// What follows a look is run too seldom for the evaluator to tell its worth, so it goes only to save a reading.
    /// </summary>
    private static IEnumerable<Rule> Simpler(Rule rule)
    {
        for (int place = 0; place < rule.When.Count; place++)
        {
            yield return rule with { When = rule.When.Without(place) };
        }

        foreach ((int place, Call step) in rule.Steps.Take(rule.LookAgainAfter ?? rule.Steps.Count).Index())
        {
            int? look = rule.LookAgainAfter > 1 ? rule.LookAgainAfter - 1 : null;
            yield return rule with { Steps = rule.Steps.Without(place), LookAgainAfter = look };
            foreach (Dictionary<string, Formula> parameters in WithoutTerm(step.Parameters))
            {
                yield return rule with { Steps = rule.Steps.Replacing(place, step with { Parameters = parameters }) };
            }
        }

        foreach (Rule simpler in WithoutTerm(rule.Basic).Select(basic => rule with { Basic = basic }))
        {
            if (rule.LookAgainAfter is null || rule.SensingUsed().Except(simpler.SensingUsed()).Any())
            {
                yield return simpler;
            }
        }
    }

    /// <summary>
    /// The last rule stays, so that the policy says what it does otherwise. None is left that cannot be reached.
    /// </summary>
    private IEnumerable<RulePolicy> Simpler(RulePolicy policy, int place)
    {
        if (place < policy.Rules.Count - 1)
        {
            yield return workshop.Assemble(policy.Rules.Without(place), policy);
        }

        foreach (Rule simpler in Simpler(policy.Rules[place]))
        {
            Rule[] rules = policy.Rules.Replacing(place, simpler);
            yield return workshop.Assemble(simpler.When.Count == 0 ? rules[..(place + 1)] : rules, policy);
        }
    }
}
