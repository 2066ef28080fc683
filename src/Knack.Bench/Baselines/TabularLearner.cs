using Knack.Policies;
using MathNet.Numerics.Distributions;

namespace Knack.Bench.Baselines;

/// <summary>
/// Model-based reinforcement learning on the readings of one sensing action, which it chooses as a rollout's first action. In
/// play it senses after every step. Its policy does so too if the skill allows more than one reading, and tries again if allowed.
/// </summary>
internal sealed class TabularLearner : Baseline
{
    private readonly Skill skill;
    private readonly Transitions[] seen;
    private readonly Func<Random, Belief> exploring;
    private readonly bool replans;

    private TabularLearner(LearningTask task, Func<Random, Belief> exploring, bool replans)
        : base(task)
    {
        (skill, this.exploring, this.replans) = (task.Skill, exploring, replans);
        seen = [.. Sensing.Select(sensing => new Transitions(task, sensing))];
    }

    /// <summary>R-max (Brafman and Tennenholtz): an action is taken to succeed until it has been tried m times there.</summary>
    public static TabularLearner RMax(LearningTask task, int m) => new(task, _ => (outcomes, _) =>
    {
        if (Normalise(outcomes) < m)
        {
            outcomes.Clear();
            outcomes[^1] = 1;
        }
    }, replans: true);

    /// <summary>
    /// Posterior sampling (Osband, Russo and Van Roy) under Dirichlet priors that weigh as much as one observation. It draws a
    /// model for each rollout, as they do, or else for each step.
    /// </summary>
    public static TabularLearner Psrl(LearningTask task, bool eachStep) => new(task, random => (outcomes, endsTry) =>
    {
        Span<double> possible = endsTry ? outcomes[^2..] : outcomes[..^1];
        foreach (ref double count in possible)
        {
            count = Gamma.Sample(random, count + 1.0 / possible.Length, 1);
        }

        Normalise(outcomes);
    }, eachStep);

    protected override IEnumerable<Move> Explore(RolloutInProgress rollout, Random random)
    {
        Plan plan = seen.Select(each => new Plan(each, exploring(random))).MaxBy(each => each.Value)!;
        Transitions before = plan.Seen;
        for (int step = 0; ; step++)
        {
            yield return Move.Sense(before.Sensing.Name);
            plan = replans && step > 0 ? new(before.With(rollout.Steps), exploring(random)) : plan;
            int action = plan.Choices[before.StateOf(rollout.Reading)];
            if (action == Transitions.Basic || step == Plan.Horizon)
            {
                yield break;
            }

            yield return Move.Prepare(before.NameOf(action));
            if (before.EndsTry(action))
            {
                yield break;
            }
        }
    }

    protected override void Observe(Rollout rollout) =>
        seen.First(each => each.Sensing.Name == rollout.Sensing).Add(rollout.Steps);

    protected override (RulePolicy Policy, double Success) Greedy()
    {
        bool looking = skill.MaxReadings > 1;
        (Plan plan, double success) = seen.Select(each => new Plan(each, (outcomes, _) => Normalise(outcomes)))
            .Select(each => (Plan: each, Success: each.Success(looking))).MaxBy(each => each.Success);
        SensingProfile sensing = plan.Seen.Sensing;
        IEnumerable<Rule> rules =
            from state in sensing.States.Index()
            let route = plan.Route(state.Index)
            select new Rule(
                sensing.IsNone ? [] : [new StateIs(sensing.Name, [state.Item])],
                [.. route.Select(action => new Call(plan.Seen.NameOf(action)))])
            {
                LookAgainAfter = looking && route.Count > 0 && !plan.Seen.EndsTry(route[0]) ? 1 : null,
            };
        return (new([.. rules], skill.MaxReadings, skill.MaxTries), 1 - Math.Pow(1 - success, skill.MaxTries));
    }

    /// <returns>Their sum before.</returns>
    private static double Normalise(Span<double> outcomes)
    {
        double total = 0;
        foreach (double count in outcomes)
        {
            total += count;
        }

        foreach (ref double count in outcomes)
        {
            count = total > 0 ? count / total : 0;
        }

        return total;
    }
}
