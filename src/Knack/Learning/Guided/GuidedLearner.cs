using Knack.Guided;

namespace Knack;

/// <summary>
/// The default learner. A Bayesian model of what each behaviour does proposes routes and experiments, and the real outcomes of
/// whole rollouts decide between them. docs/guided.md describes the method.
/// </summary>
internal sealed class GuidedLearner : ILearner, IInspectable
{
    public const string Name = "guided";

    private readonly BehaviourTable behaviours;
    private readonly Experience[] experiences;
    private SensingChoice? choice;
    private SkillStatus? status;
    private int rollouts;

    public GuidedLearner(LearningTask task)
    {
        behaviours = new(task);
        experiences = [.. task.Sensing.Select(sensing => new Experience(task, sensing, behaviours))];
    }

    public SkillStatus Status => status ??= StoppingRule.Of(Choice);

    public Policy Policy => Choice.Best.ToPolicy();

    private SensingChoice Choice => choice ??= new(experiences);

    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random) =>
        new Explorer(Choice.Next(), rollout, random).Moves();

    public void Learn(Rollout rollout)
    {
        (choice, status, rollouts) = (null, null, rollouts + 1);
        if (behaviours.Learn(rollout.Steps))
        {
            Array.ForEach(experiences, experience => experience.Patience.Renew());
        }

        foreach (Experience experience in experiences)
        {
            if (experience.Learn(rollout, rollouts) is { } change)
            {
                Array.ForEach(experiences, each => each.Forget(change));
            }
        }
    }

    public Assessment Assess() => GuidedReport.Assess(Choice.Best, Status);

    public MemoryView Inspect() => GuidedReport.Inspect(Choice);
}
