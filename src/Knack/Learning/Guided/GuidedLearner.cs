using Knack.Guided;

namespace Knack;

/// <summary>
/// The default learner. A Bayesian model of what each behaviour does proposes routes and experiments, and the real outcomes of
/// whole rollouts decide between them. docs/guided.md describes the method.
/// </summary>
internal sealed class GuidedLearner(LearningTask task) : ILearner, IInspectable
{
    public const string Name = "guided";

    private readonly Chronicle chronicle = new();
    private Experience[] experiences = [];
    private int digested;
    private SensingChoice? choice;
    private SkillStatus? status;

    public SkillStatus Status => status ??= StoppingRule.Of(Choice);

    public Policy Policy => Choice.Best.ToPolicy();

    private SensingChoice Choice => choice ??= new(CatchUp());

    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random) =>
        new Explorer(Choice.Next(), rollout, random).Moves();

    public void Learn(Rollout rollout) => (choice, status, digested) = (null, null, chronicle.Add(rollout) ? 0 : digested);

    public Assessment Assess() => GuidedReport.Assess(Choice.Best, Status);

    public MemoryView Inspect() => GuidedReport.Inspect(Choice);

    private Experience[] CatchUp()
    {
        if (digested == 0)
        {
            BehaviourTable behaviours = new(task);
            experiences = [.. task.Sensing.Select(sensing => new Experience(task, sensing, behaviours))];
        }

        while (digested < chronicle.Rollouts.Count)
        {
            Digest(chronicle.Rollouts[digested], ++digested);
        }

        return experiences;
    }

    private void Digest(Rollout rollout, int serial)
    {
        if (experiences[0].Behaviours.Learn(rollout.Steps))
        {
            Array.ForEach(experiences, experience => experience.Patience.Renew());
        }

        foreach (Experience experience in experiences)
        {
            if (experience.Learn(rollout, serial) is { } change)
            {
                Array.ForEach(experiences, each => each.Forget(change));
            }
        }
    }
}
