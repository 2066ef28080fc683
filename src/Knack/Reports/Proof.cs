using Knack.Hierarchy;

namespace Knack;

/// <summary>The result of an acceptance test. See <see cref="PlayOptions.Prove"/>.</summary>
public sealed class Proof
{
    internal Proof(AcceptanceTest test, double target)
    {
        Verdict = test.Verdict;
        OwnVerdict = test.OwnVerdict;
        Target = target;
        Trials = [.. test.Trials];
        Failures = [.. Trials.Where(trial => trial.Outcome != Outcome.Success).Select(trial => new FailedTrial(trial))];
    }

    /// <summary>Whether the policy has passed.</summary>
    public ProofVerdict Verdict { get; }

    /// <summary>The test's rollouts, oldest first. There is at least one.</summary>
    public IReadOnlyList<Rollout> Trials { get; }

    /// <summary>Those among them that failed, with their starts.</summary>
    public IReadOnlyList<FailedTrial> Failures { get; }

    internal int Successes => Trials.Count - Failures.Count;

    internal ProofVerdict OwnVerdict { get; }

    internal double Target { get; }

    /// <summary>The named states from which a trial failed, the one with most failures first.</summary>
    internal IEnumerable<(string State, int Trials, List<FailedTrial> Failures)> FailedStates => Failures
        .GroupBy(failure => failure.State)
        .OrderByDescending(failures => failures.Count())
        .Select(failures => (failures.Key, Trials.Count(trial => FailedTrial.StateOf(trial) == failures.Key), failures.ToList()));
}
