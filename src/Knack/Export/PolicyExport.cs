namespace Knack;

/// <summary>What a run of one skill can come to use: its policy, and those of the skills that it calls.</summary>
internal sealed class PolicyExport
{
    /// <exception cref="InputException">There is no such skill, or it has never been played.</exception>
    public PolicyExport(Agent agent, string skill)
    {
        Root = agent.Curriculum.Settled(agent.Repertoire.SkillNamed(skill));
        Agent.PolicyToRun(Root);
        Skills = Below(Root);
        Timeout = agent.Repertoire.Timeout;
    }

    public Pupil Root { get; }

    /// <summary><see cref="Root"/> first, then each skill that it calls, directly or not.</summary>
    public IReadOnlyList<Pupil> Skills { get; }

    /// <summary>How long a request may take, unless its behaviour or sensing action says otherwise.</summary>
    public TimeSpan Timeout { get; }

    /// <summary>A skill and all that it calls, each once.</summary>
    public static List<Pupil> Below(Pupil top)
    {
        List<Pupil> found = [top];
        for (int i = 0; i < found.Count; i++)
        {
            Pupil caller = found[i];
            found.AddRange([.. caller.Preparing.Select(caller.Servants.GetValueOrDefault).OfType<Pupil>().Except(found)]);
        }

        return found;
    }

    /// <summary>What a skill's policy prepares with, and the robot performs itself.</summary>
    public static IEnumerable<Behaviour> Behaviours(Pupil pupil) =>
        pupil.Preparing.Where(name => !pupil.Servants.ContainsKey(name)).Select(pupil.Behaviour);

    /// <summary>The sense that a skill's policy begins with, or null for <c>none</c>.</summary>
    public static Sense? SenseOf(Pupil pupil) =>
        pupil.Learner.Policy.Sensing == SensingAction.None.Name ? null : pupil.Sense(pupil.Learner.Policy.Sensing);

    /// <summary>Every state that the policy's sense can read, with its preparation.</summary>
    public static IEnumerable<(string State, IReadOnlyList<string> Preparation)> Branches(Pupil pupil) =>
        (SenseOf(pupil)?.States ?? [SensingAction.AnyState])
            .Select(state => (state, pupil.Learner.Policy.Preparations.GetValueOrDefault(state, [])));

    /// <summary>The names that can be started within a skill: preparations and basic behaviours, at any depth.</summary>
    public static HashSet<string> Started(Pupil top) =>
        [.. Below(top).SelectMany(pupil => pupil.Preparing.Append(pupil.Skill.Basic.Name))];

    /// <summary>A skill's guards on the names that can be started within it.</summary>
    public static IEnumerable<(string Behaviour, Guard Guard)> Guards(Pupil pupil) => pupil.Guards
        .IntersectBy(Started(pupil), guards => guards.Key)
        .SelectMany(guards => guards, (guards, guard) => (guards.Key, guard));
}
