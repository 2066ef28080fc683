namespace Knack;

/// <summary>One skill's part of the journal.</summary>
internal sealed class SkillHistory(Skill skill)
{
    /// <summary>So many rollouts meet a new state that is one start in seven with 95% certainty.</summary>
    private const int RolloutsForNewStates = 20;

    /// <summary>For each sensing action, how much evidence there was when it last gained a state.</summary>
    private readonly Dictionary<string, int> grown = [];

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

        if (Evidence is [.., Rollout last] && !ReferenceEquals(last.Setup, rollout.Setup))
        {
            foreach (string sensing in rollout.Setup.States.Keys.Where(sensing => HasGrown(sensing, rollout.Setup)))
            {
                grown[sensing] = Evidence.Count;
            }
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

    /// <summary>Whether a sensing action has states so new that the evidence cannot say how often they are the start.</summary>
    public bool AwaitsNewStates(string sensing, LearnerSetup now) =>
        HasGrown(sensing, now) || (grown.TryGetValue(sensing, out int then) && Evidence.Count - then < RolloutsForNewStates);

    private bool HasGrown(string sensing, LearnerSetup now) => Evidence is [.., Rollout last]
        && last.Setup.States.TryGetValue(sensing, out int before) && now.States.GetValueOrDefault(sensing) > before;

    /// <summary>A verdict on a basic behaviour that the skill no longer has says nothing about the present one.</summary>
    private bool TriedAnotherBasic(IReadOnlyList<Step> steps) => steps switch
    {
        [.., { Kind: StepKind.Basic } basic] => basic.Name != skill.Basic.Name,
        [.., { Kind: StepKind.Basic } basic, { Kind: StepKind.Check }] => basic.Name != skill.Basic.Name,
        [.., { Kind: StepKind.Check }] => !skill.Basic.IsVoid,
        _ => false,
    };
}
