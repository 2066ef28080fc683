using Knack.Common;

namespace Knack;

/// <summary>Everything that one robot can do and is to learn.</summary>
public sealed record Repertoire
{
    /// <summary>The preparatory behaviours, without <c>void</c>.</summary>
    public IReadOnlyList<Behaviour> Behaviours { get; init; } = [];

    /// <summary>The sensing actions, without <c>none</c>.</summary>
    public IReadOnlyList<SensingAction> Sensing { get; init; } = [];

    /// <summary>The skills, in the order in which they are played.</summary>
    public IReadOnlyList<Skill> Skills { get; init; } = [];

    /// <summary>How long a request to the robot may take, unless its behaviour or sensing action says otherwise.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(120);

    /// <summary>The preparatory, basic and undoing behaviours that the robot may be asked for. A name may recur.</summary>
    internal IEnumerable<Behaviour> Requested => Behaviours
        .Concat(Skills.Select(skill => skill.Basic))
        .Concat(Skills.Select(skill => skill.Undo).OfType<Behaviour>())
        .Where(behaviour => !behaviour.IsVoid);

    /// <summary>The sensing actions that a skill can use, sorted by name so that their order in a file does not matter.</summary>
    internal IEnumerable<SensingAction> SensingOf(Skill skill) => Sensing
        .Where(action => skill.Sensing?.Contains(action.Name) ?? true)
        .Where(action => (action.SuitsGrasp || !skill.NeedsGrasp)
            && (!action.Records || skill.States.Count > 1 || skill.DiscoversStates))
        .OrderBy(action => action.Name, StringComparer.Ordinal);

    /// <exception cref="InputException">There is no such skill.</exception>
    internal Skill SkillNamed(string name) =>
        Skills.FirstOrDefault(skill => skill.Name == name)
        ?? throw new InputException($"There is no skill '{name}'. {Spelling.Suggest(name, Skills.Select(skill => skill.Name))}");
}
