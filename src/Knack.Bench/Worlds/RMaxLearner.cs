namespace Knack.Bench.Worlds;

/// <summary>
/// A baseline: R-max (Brafman and Tennenholtz) over the readings of the first sensing action. It senses after every step, takes
/// whatever it has not tried to be perfect, and trusts the frequencies that it has seen for the rest.
/// </summary>
internal sealed class RMaxLearner(LearningTask task) : ILearner
{
    private const double Discount = 0.95;
    private const int Horizon = 8, MostSteps = 20, Basic = -1;

    private readonly SensingProfile sensing = task.Sensing[0];
    private readonly string[] behaviours = [.. task.Behaviours.Select(behaviour => behaviour.Name)];
    private readonly string[] states = [.. task.Sensing[0].States];

    /// <summary>
    /// For each state and behaviour, how often each state followed. After <see cref="Basic"/>: failures, successes.
    /// </summary>
    private readonly Dictionary<(int State, int Behaviour), int[]> seen = [];

    public SkillStatus Status => SkillStatus.Learning;

    public Policy Policy
    {
        get
        {
            int[] choices = Solve(seen, unknown: 0);
            return new(sensing.Name, states.Index().ToDictionary(
                state => state.Item, IReadOnlyList<string> (state) => Unroll(state.Index, choices)));
        }
    }

    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random)
    {
        yield return Move.Sense(sensing.Name);
        for (int step = 0; step < MostSteps && rollout.Reading is { } reading; step++)
        {
            var soFar = seen.ToDictionary(pair => pair.Key, pair => (int[])pair.Value.Clone());
            Count(soFar, rollout.Steps);
            int choice = Solve(soFar, unknown: 1)[Array.IndexOf(states, reading.State)];
            if (choice == Basic)
            {
                yield break;
            }

            yield return Move.Prepare(behaviours[choice]);
            yield return Move.Sense(sensing.Name);
        }
    }

    public void Learn(Rollout rollout)
    {
        if (Count(seen, rollout.Steps) is { } last)
        {
            seen.TryAdd((last, Basic), new int[2]);
            seen[(last, Basic)][rollout.Outcome == Outcome.Success ? 1 : 0]++;
        }
    }

    public Assessment Assess()
    {
        int[][] verdicts = [.. seen.Where(pair => pair.Key.Behaviour == Basic).Select(pair => pair.Value)];
        return new(Estimate.FromCounts(verdicts.Sum(counts => counts[1]), verdicts.Sum(counts => counts.Sum())), []);
    }

    /// <summary>Counts the transitions, and returns the state at the end, or null if a behaviour was cut short.</summary>
    private int? Count(Dictionary<(int, int), int[]> counts, IReadOnlyList<Step> steps)
    {
        int? state = null, behaviour = null;
        foreach (Step step in steps.Where(step => step.Kind is StepKind.Sense or StepKind.Behave))
        {
            if (step.Kind == StepKind.Behave)
            {
                behaviour = Array.IndexOf(behaviours, step.Name);
                counts.TryAdd((state ?? 0, behaviour.Value), new int[states.Length + 1]);
                counts[(state ?? 0, behaviour.Value)][^1] += step.Result == StepResult.Done ? 0 : 1;
                continue;
            }

            int next = Array.IndexOf(states, step.Reading!.State);
            if (state is { } from && behaviour is { } through)
            {
                counts[(from, through)][next]++;
            }

            (state, behaviour) = (next, null);
        }

        return behaviour is null ? state : null;
    }

    /// <summary>Value iteration. Returns the best choice in each state.</summary>
    private int[] Solve(Dictionary<(int, int), int[]> counts, double unknown)
    {
        double[] values = new double[states.Length];
        int[] choices = new int[states.Length];
        for (int round = 0; round < Horizon; round++)
        {
            for (int state = 0; state < states.Length; state++)
            {
                (values[state], choices[state]) = Enumerable.Range(Basic, behaviours.Length + 1)
                    .Select(choice => (Value: Value(state, choice), choice)).MaxBy(option => option.Value);
            }
        }

        return choices;

        double Value(int state, int choice) => !counts.TryGetValue((state, choice), out int[]? next) ? unknown
            : choice == Basic ? Discount * next[1] / next.Sum()
            : Discount * values.Select((value, target) => value * next[target]).Sum() / next.Sum();
    }

    /// <summary>Follows the choices along the likeliest successors.</summary>
    private List<string> Unroll(int state, int[] choices)
    {
        List<string> route = [];
        while (state < states.Length && choices[state] != Basic && route.Count < Horizon)
        {
            int[] next = seen[(state, choices[state])];
            route.Add(behaviours[choices[state]]);
            state = Array.IndexOf(next, next.Max());
        }

        return route;
    }
}
