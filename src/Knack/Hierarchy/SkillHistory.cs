namespace Knack;

/// <summary>One skill's part of the journal.</summary>
internal sealed class SkillHistory(Skill skill)
{
    public Skill Skill => skill;

    public List<Rollout> All { get; } = [];

    /// <summary>The rollouts to learn from.</summary>
    public List<Rollout> Evidence { get; } = [];

    /// <summary>The skills that it has called in those, each with the first rollout in which it did.</summary>
    public Dictionary<string, long> Called { get; } = [];

    public void Add(Rollout rollout, bool forgotten)
    {
        All.Add(rollout);
        if (!rollout.IsEvidence || forgotten || TriedAnotherBasic(rollout.Steps))
        {
            return;
        }

        Evidence.Add(rollout);
        for (int i = 0; rollout.Setup.Skills.Count > 0 && i < rollout.Steps.Count; i++)
        {
            if (rollout.Steps[i] is { Kind: StepKind.Behave } step && rollout.Setup.Skills.Contains(step.Name))
            {
                Called.TryAdd(step.Name, rollout.Id);
            }
        }
    }

    /// <summary>A verdict on a basic behaviour that the skill no longer has says nothing about the present one.</summary>
    private bool TriedAnotherBasic(IReadOnlyList<Step> steps) => steps switch
    {
        [.., { Kind: StepKind.Basic } basic] => basic.Name != skill.Basic.Name,
        [.., { Kind: StepKind.Basic } basic, { Kind: StepKind.Check }] => basic.Name != skill.Basic.Name,
        [.., { Kind: StepKind.Check }] => !skill.Basic.IsVoid,
        _ => false,
    };
}
