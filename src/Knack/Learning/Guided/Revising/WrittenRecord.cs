namespace Knack.Learning.Guided.Revising;

/// <summary>What has been played under one version of a skill's written rules.</summary>
/// <param name="digest">The fingerprint of the rules.</param>
internal sealed class WrittenRecord(string digest)
{
    private readonly Dictionary<string, (int Trials, int Successes)> policies = [];
    private int read;

    /// <summary>By id, the policies that play has had, with their own trials.</summary>
    public IReadOnlyDictionary<string, (int Trials, int Successes)> Policies => policies;

    /// <summary>The rollouts that were neither trials nor visits to the taught situation.</summary>
    public int Experiments { get; private set; }

    /// <summary>Takes in those of a growing list of rollouts that it has not seen yet.</summary>
    public WrittenRecord CaughtUp(IReadOnlyList<Rollout> rollouts)
    {
        for (; read < rollouts.Count; read++)
        {
            Add(rollouts[read]);
        }

        return this;
    }

    private void Add(Rollout rollout)
    {
        if (rollout.IsRun || rollout.Setup.Rules != digest || rollout.Policy is not { } note)
        {
            return;
        }

        (int trials, int successes) = policies.GetValueOrDefault(note.Id);
        bool isSuccess = note.Followed && rollout.Outcome == Outcome.Success;
        policies[note.Id] = (trials + (note.Followed ? 1 : 0), successes + (isSuccess ? 1 : 0));
        Experiments += note.Followed || rollout.BeganPrepared ? 0 : 1;
    }
}
