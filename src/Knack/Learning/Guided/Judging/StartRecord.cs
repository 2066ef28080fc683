namespace Knack.Learning.Guided.Judging;

/// <summary>The record of a policy from one start.</summary>
internal sealed class StartRecord
{
    /// <summary>By the policy that they followed, the trials that count. Null once one of that policy's has disagreed.</summary>
    private readonly Dictionary<string, List<(Rollout Rollout, bool Success)>?> byPolicy = [];

    /// <summary>
    /// The rollouts that began here, whatever they went on to do, and those in which no further reading denied it.
    /// </summary>
    public (int All, int Confirmed, int Latest) Starts { get; set; }

    /// <summary>Those among them for which play made the start by itself.</summary>
    public int Made { get; set; }

    /// <summary>The rollouts from here on whose first readings the policy would not move, whatever they went on to do.</summary>
    public int Refused { get; set; }

    public int Successes { get; private set; }

    /// <summary>The trials in which it did move.</summary>
    public int Trials { get; private set; }

    public double RefusedShare => Starts.All == 0 ? 0 : (double)Refused / Starts.All;

    /// <summary>
    /// The trials together with as many refusals as come with them. Play spends refused starts on experiments more often than
    /// others, so their share is taken from all starts, and not from the trials.
    /// </summary>
    public double TrialsWithRefusals => Trials == 0 ? 0 : Trials / (1 - RefusedShare);

    public bool Declines => 2 * Refused > Starts.All;

    public IEnumerable<Rollout> Rollouts => Outcomes.Select(trial => trial.Rollout);

    public IEnumerable<(Rollout Rollout, bool Success)> Outcomes => byPolicy.Values.SelectMany(trials => trials ?? []);

    /// <summary>Counts a trial that followed some policy, and made the very moves of the judged one.</summary>
    public void Add(string policy, Rollout rollout, bool success)
    {
        byPolicy.TryAdd(policy, []);
        if (byPolicy[policy] is { } trials)
        {
            trials.Add((rollout, success));
            Trials++;
            Successes += success ? 1 : 0;
        }
    }

    /// <summary>
    /// Drops all trials of a policy that has once acted otherwise from this start. To keep those that happen to agree would
    /// favour the ones in which nothing went wrong.
    /// </summary>
    public void Exclude(string policy)
    {
        List<(Rollout Rollout, bool Success)> trials = byPolicy.GetValueOrDefault(policy) ?? [];
        Trials -= trials.Count;
        Successes -= trials.Count(trial => trial.Success);
        byPolicy[policy] = null;
    }
}
