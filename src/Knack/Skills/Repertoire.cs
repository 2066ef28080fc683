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

    /// <exception cref="InputException">There is no such skill.</exception>
    internal Skill SkillNamed(string name) =>
        Skills.FirstOrDefault(skill => skill.Name == name)
        ?? throw new InputException($"There is no skill '{name}'. {Spelling.Suggest(name, Skills.Select(skill => skill.Name))}");
}
