using Knack;

/// <summary>Tries each single behaviour, and none, five times in each state, and keeps the best.</summary>
internal sealed class TryEach(LearningTask task) : ILearner
{
    private const int Tries = 5;

    private readonly SensingProfile sensing = task.Sensing[0];
    private readonly string[][] options = [[], .. task.Behaviours.Select(behaviour => new[] { behaviour.Name })];
    private readonly List<Rollout> seen = [];

    public SkillStatus Status => sensing.States.Any(state => Outcomes(state, LeastTried(state)).Count < Tries)
        ? SkillStatus.Learning
        : Assess().Success.Mean >= task.Skill.TargetSuccess ? SkillStatus.WellTrained
        : SkillStatus.Stuck;

    public Policy Policy =>
        new(sensing.Name, sensing.States.ToDictionary(state => state, IReadOnlyList<string> (state) => Best(state)));

    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random)
    {
        yield return Move.Sense(sensing.Name);
        foreach (string behaviour in LeastTried(rollout.Reading!.State))
        {
            yield return Move.Prepare(behaviour);
        }
    }

    public void Learn(Rollout rollout) => seen.Add(rollout);

    public Assessment Assess()
    {
        List<StateEvidence> states = [.. sensing.States.Select(state => Evidence(state, Best(state)))];
        return new(Estimate.FromCounts(states.Sum(each => each.Successes), states.Sum(each => each.Trials)), states);
    }

    private string[] LeastTried(string state) => options.MinBy(option => Outcomes(state, option).Count)!;

    private string[] Best(string state) => options.MaxBy(option => Evidence(state, option).Success.Mean)!;

    private StateEvidence Evidence(string state, string[] option)
    {
        List<Outcome> outcomes = Outcomes(state, option);
        int successes = outcomes.Count(outcome => outcome == Outcome.Success);
        return new(state, outcomes.Count, successes, Estimate.FromCounts(successes, outcomes.Count));
    }

    private List<Outcome> Outcomes(string state, string[] option) =>
        [.. seen.Where(each => each.State == state && each.Preparation.SequenceEqual(option)).Select(each => each.Outcome)];
}
