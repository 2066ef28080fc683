using Knack.Haptics;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Hierarchy;

/// <summary>All that it takes to perform a skill, with no learner and no history. Runs and exports see only this.</summary>
/// <param name="skill">The skill, with its basic behaviour, check and prohibitions.</param>
/// <param name="senses">The sensing actions that are ready for use.</param>
/// <param name="behaviours">The behaviours and skills on offer, by name.</param>
/// <param name="policy">Gives the policy. Play moves on offer without asking for it.</param>
/// <param name="subskill">Gives the skill of a name, or null if that is a behaviour.</param>
internal sealed class ExecutableSkill(
    Skill skill,
    IReadOnlyList<Sense> senses,
    IReadOnlyDictionary<string, Behaviour> behaviours,
    Func<RulePolicy> policy,
    Func<string, ExecutableSkill?> subskill)
{
    public Skill Skill => skill;

    public IReadOnlyList<Sense> Senses => senses;

    public RulePolicy Policy => policy();

    public ILookup<string, Guard> Guards { get; init; } = Guard.Of(skill, senses);

    /// <summary>The learner that made the policy, as it was set up.</summary>
    public required LearnerSetup Setup { get; init; }

    public required Func<bool> IsWellTrained { get; init; }

    public required SeenMeasures Seen { get; init; }

    public required PartVersions Versions { get; init; }

    public ExecutableSkill? Subskill(string name) => subskill(name);

    public Behaviour Behaviour(string name) => behaviours.GetValueOrDefault(name) ?? throw NotOffered(name);

    public Sense Sense(string name)
    {
        for (int i = 0; i < senses.Count; i++)
        {
            if (senses[i].Action.Name == name)
            {
                return senses[i];
            }
        }

        throw NotOffered(name);
    }

    /// <summary>Describes a sensing action, or the source of an argument.</summary>
    public SensingProfile ProfileOf(string source) => ArgumentSource.Is(source)
        ? ArgumentSource.ProfilesOf(skill).Find(profile => profile.Name == source) ?? throw NotOffered(source)
        : Sense(source).Profile;

    private InvalidOperationException NotOffered(string name) =>
        new($"The learner '{Setup.Name}' chose '{name}', which the skill '{skill.Name}' does not have on offer.");
}
