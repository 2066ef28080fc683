using Knack.Policies;
using Knack.Rollouts;

namespace Knack;

/// <summary>All that a learner is told about its skill before play.</summary>
public sealed class LearningTask
{
    private readonly HashSet<(string Behaviour, string State)> forbidden;

    internal LearningTask(
        Skill skill,
        IReadOnlyList<Behaviour> behaviours,
        IReadOnlyList<SensingProfile> sensing,
        IEnumerable<(string Behaviour, string State)>? forbidden = null)
    {
        Skill = skill;
        Behaviours = behaviours;
        Sensing = sensing;
        this.forbidden = [.. forbidden ?? []];
    }

    /// <summary>The skill to learn.</summary>
    public Skill Skill { get; }

    /// <summary>
    /// The preparatory behaviours on offer, well-trained skills included and <c>void</c> left out, sorted by name.
    /// </summary>
    public IReadOnlyList<Behaviour> Behaviours { get; }

    /// <summary>The sensing actions on offer, sorted by name, and then <c>none</c>.</summary>
    public IReadOnlyList<SensingProfile> Sensing { get; }

    /// <summary>Whether the learner may move to a more interesting state before it tries the skill.</summary>
    public bool Boredom { get; internal init; } = true;

    /// <summary>Whether the learner may compose behaviours.</summary>
    public bool Creativity { get; internal init; } = true;

    /// <summary>What the skill's parts are now, to hold rollouts against.</summary>
    internal PartVersions Versions { get; init; } = PartVersions.None;

    /// <summary>What the rollouts that are played now are stored with.</summary>
    internal LearnerSetup Setup { get; init; } = LearnerSetup.None;

    /// <summary>The same skill's rollouts in another project. They may inform a model, and prove nothing.</summary>
    internal Lazy<IReadOnlyList<Rollout>> Prior { get; init; } = new([]);

    /// <summary>Forgotten rollouts up to their first move. They tell only how often each start comes.</summary>
    internal IReadOnlyList<Rollout> ForgottenStarts { get; init; } = [];

    /// <summary>The skill's written rules, once all that they use is on offer.</summary>
    internal WrittenPolicy? Written { get; init; }

    /// <summary>Finds a stored policy by the id in a rollout's note.</summary>
    internal Func<string, RulePolicy?> StoredPolicy { get; init; } = _ => null;

    /// <summary>What rules can read: the sensing actions, and then the sources of the skill's arguments.</summary>
    internal IReadOnlyList<SensingProfile> Sources => field ??= [.. Sensing, .. ArgumentSource.ProfilesOf(Skill)];

    internal SensingProfile ProfileOf(string sensing) => Sources.First(profile => profile.Name == sensing);

    /// <summary>Whether a behaviour may start in a state. Knack enforces this too, by failing the rollout.</summary>
    public bool Allows(string behaviour, string state) => forbidden.Count == 0 || !forbidden.Contains((behaviour, state));
}
