using MathNet.Numerics.Distributions;

namespace Knack.Bench.Worlds;

/// <summary>
/// A baseline: Thompson sampling over sensing actions, and in each state over single behaviours. It cannot compose.
/// </summary>
internal sealed class ThompsonLearner(LearningTask task) : ILearner
{
    private readonly string[] behaviours = [Behaviour.Void.Name, .. task.Behaviours.Select(behaviour => behaviour.Name)];
    private readonly SensingProfile[] sensing = [.. task.Sensing.Where(each => !each.IsNone || task.Sensing.Count == 1)];
    private readonly Dictionary<(string Sensing, string? State, string? Behaviour), (int Successes, int Failures)> arms = [];

    public SkillStatus Status => SkillStatus.Learning;

    public Policy Policy
    {
        get
        {
            SensingProfile best = sensing.MaxBy(each => Mean((each.Name, null, null)))!;
            return new(best.Name, best.States.ToDictionary(state => state, IReadOnlyList<string> (state) =>
                [.. behaviours.OrderByDescending(each => Mean((best.Name, state, each))).Take(1).Except([Behaviour.Void.Name])]));
        }
    }

    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random)
    {
        string chosen = sensing.MaxBy(each => Draw((each.Name, null, null), random))!.Name;
        yield return Move.Sense(chosen);
        string state = rollout.Reading?.State ?? SensingAction.AnyState;
        yield return Move.Prepare(behaviours.MaxBy(behaviour => Draw((chosen, state, behaviour), random))!);
    }

    public void Learn(Rollout rollout)
    {
        Count((rollout.Sensing, null, null));
        Count((rollout.Sensing, rollout.State, rollout.Preparation is [string only] ? only : Behaviour.Void.Name));

        void Count((string, string?, string?) arm)
        {
            (int successes, int failures) = arms.GetValueOrDefault(arm);
            arms[arm] = rollout.Outcome == Outcome.Success ? (successes + 1, failures) : (successes, failures + 1);
        }
    }

    public Assessment Assess()
    {
        (int successes, int failures) = arms.GetValueOrDefault((Policy.Sensing, null, null));
        return new(Estimate.FromCounts(successes, successes + failures), []);
    }

    private double Mean((string, string?, string?) arm) =>
        arms.TryGetValue(arm, out (int Successes, int Failures) seen)
            ? (seen.Successes + 1.0) / (seen.Successes + seen.Failures + 2)
            : 0.5;

    private double Draw((string, string?, string?) arm, Random random) =>
        arms.TryGetValue(arm, out (int Successes, int Failures) seen)
        ? Beta.Sample(random, seen.Successes + 1, seen.Failures + 1)
        : random.NextDouble();
}
