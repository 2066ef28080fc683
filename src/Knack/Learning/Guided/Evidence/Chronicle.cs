namespace Knack.Guided;

/// <summary>
/// The rollouts to learn from: all but those of outages. An outage is a run of failures that chance does not explain, after
/// which routes that failed in it work as before. It says nothing about them, and would favour whatever was tried just after.
/// </summary>
internal sealed class Chronicle
{
    /// <summary>
    /// The chance of a run below which it may be an outage, and what is left of the success rate after a rollout.
    /// </summary>
    private const double Unexplained = 1e-5, Memory = 0.95;

    /// <summary>So many of those routes' successes must follow within so many rollouts.</summary>
    private const int Recoveries = 2, Horizon = 100;

    private readonly List<Rollout> rollouts = [];
    private readonly HashSet<long> worked = [];
    private Run? current, suspect;
    private double successRate;

    public IReadOnlyList<Rollout> Rollouts => rollouts;

    /// <summary>Returns whether earlier rollouts have been struck out.</summary>
    public bool Add(Rollout rollout)
    {
        long route = Fingerprint(rollout);
        bool success = rollout.Outcome == Outcome.Success;
        rollouts.Add(rollout);
        if (!success)
        {
            current ??= new(rollouts.Count - 1, successRate);
            current.Length++;
            if (worked.Contains(route))
            {
                current.Routes.Add(route);
            }
        }
        else if (current is not null)
        {
            suspect = Math.Pow(1 - Math.Min(0.85, current.RateBefore), current.Length) < Unexplained ? current : suspect;
            current = null;
        }

        successRate = Memory * successRate + (success ? 1 - Memory : 0);
        if (!success || worked.Add(route) || suspect is null || rollouts.Count > suspect.Start + suspect.Length + Horizon
            || !suspect.Routes.Contains(route) || ++suspect.Recovered < Recoveries)
        {
            return false;
        }

        rollouts.RemoveRange(suspect.Start, suspect.Length);
        (successRate, suspect) = (suspect.RateBefore, null);
        return true;
    }

    /// <summary>A hash of the readings and behaviours (FNV-1a) that is the same in every process.</summary>
    private static long Fingerprint(Rollout rollout)
    {
        long hash = 0;
        for (int i = 0; i < rollout.Steps.Count; i++)
        {
            Step step = rollout.Steps[i];
            foreach (char letter in step.Kind == StepKind.Behave ? step.Name : step.Reading?.State ?? "")
            {
                hash = (hash ^ letter) * 0x100000001b3;
            }

            hash++;
        }

        return hash;
    }

    private sealed record Run(int Start, double RateBefore)
    {
        public int Length { get; set; }

        /// <summary>The routes that had worked before, and failed in it.</summary>
        public HashSet<long> Routes { get; } = [];

        public int Recovered { get; set; }
    }
}
