using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>What has been played under one version of a skill's written rules.</summary>
/// <param name="digest">The fingerprint of the rules.</param>
internal sealed class WrittenRecord(string digest)
{
    private readonly Dictionary<string, Tally> policies = [];

    /// <summary>The moves of each trial that moved or tried, and failed.</summary>
    private readonly List<string[]> failures = [];
    private int read;

    /// <summary>By id, the policies that play has had, with their own trials.</summary>
    public IReadOnlyDictionary<string, Tally> Policies => policies;

    /// <summary>The rollouts that were neither trials nor visits to the taught situation.</summary>
    public int Experiments => policies.Values.Sum(each => each.Experiments);

    /// <summary>Whether a rule's steps were made in a trial that failed, so that it may be to blame.</summary>
    public bool HasFailedWith(Rule rule)
    {
        string[] steps = [.. rule.Steps.Take(rule.LookAgainAfter ?? rule.Steps.Count).Select(step => step.Name)];
        return failures.Exists(moves => moves.AsSpan().IndexOf(steps) >= 0);
    }

    /// <summary>Takes in those of a growing list of rollouts that it has not seen yet.</summary>
    public WrittenRecord CaughtUp(IReadOnlyList<Rollout> rollouts)
    {
        for (; read < rollouts.Count; read++)
        {
            Add(rollouts[read]);
        }

        return this;
    }

    private static bool IsMoveOrCheck(Step step) => !step.SetsScene && step.Kind != StepKind.Sense;

    private void Add(Rollout rollout)
    {
        if (rollout.IsRun || rollout.Setup.Rules != digest || rollout.Policy is not { } note)
        {
            return;
        }

        Tally tally = policies.GetValueOrDefault(note.Id);
        if (note.Followed)
        {
            int successes = rollout.Outcome == Outcome.Success ? 1 : 0;
            tally = tally with { Trials = tally.Trials + 1, Successes = tally.Successes + successes };
        }
        else if (rollout.BeganOrdinary)
        {
            tally = tally with { Experiments = tally.Experiments + 1 };
        }

        policies[note.Id] = tally;
        if (note.Followed && rollout.Outcome == Outcome.Failure && rollout.Steps.Any(IsMoveOrCheck))
        {
            failures.Add([.. rollout.Steps.Where(step => step.Kind == StepKind.Behave).Select(step => step.Name)]);
        }
    }

    /// <summary>The rollouts of a policy's time.</summary>
    public readonly record struct Tally(int Trials, int Successes, int Experiments);
}
