using Knack.Common;
using Knack.Export;
using Knack.Projects;
using Knack.Skills;

namespace Knack.Cli;

/// <summary>A motion as a project sends it, for <c>knack motion</c>.</summary>
/// <param name="Behaviour">The behaviour that has the motion.</param>
/// <param name="Values">The values that vary it.</param>
/// <param name="Skill">The skill that chose them, or null if none did.</param>
/// <param name="IsPinned">Whether that skill is pinned.</param>
internal sealed record SentMotion(Behaviour Behaviour, Dictionary<string, double> Values, string? Skill, bool IsPinned)
{
    /// <summary>The one skill whose pin or policy sends the motion itself, or null if there is none.</summary>
    /// <exception cref="InputException">There are several.</exception>
    public static string? SenderIn(Project project, string motion)
    {
        Agent agent = project.Agent;
        List<string> senders =
        [
            .. from skill in project.Repertoire.Skills
               where skill.Basic.Name == motion || skill.MayUse(motion)
               where agent.IsPinned(skill.Name) || agent.Report(skill.Name).HasPolicy
               where MotionRequest.SentBy(agent.ToRun(skill.Name), motion) is not null
               select skill.Name,
        ];
        return senders.Count <= 1
            ? senders.FirstOrDefault()
            : throw new InputException(
                $"{Words.List(senders)} each send '{motion}' in their own way. Choose one with --skill, or pass --taught.");
    }

    /// <param name="project">The project.</param>
    /// <param name="motion">The motion's name.</param>
    /// <param name="skill">The skill that sends it.</param>
    /// <param name="given">What the skill is given and reads.</param>
    /// <param name="set">Values that take the place of the skill's.</param>
    public static SentMotion By(
        Project project, string motion, string skill, Dictionary<string, string> given, Dictionary<string, string> set)
    {
        MotionRequest request = new(project.Agent.ToRun(skill), motion, given);
        Dictionary<string, double> own = Checked(request.Declared, set);
        bool isAllSet = own.Count == (request.Declared.Varied?.Parameters.Count ?? 0);
        Dictionary<string, double> values = isAllSet ? [] : request.Values();
        foreach ((string name, double value) in own)
        {
            values[name] = value;
        }

        return new(request.Declared, values, skill, project.Agent.IsPinned(skill));
    }

    /// <summary>The motion with these values, and otherwise as it was taught.</summary>
    public static SentMotion With(Project project, string motion, Dictionary<string, string> set)
    {
        Behaviour behaviour = project.Repertoire.Requested.FirstOrDefault(each => each.Name == motion)
            ?? throw new InputException($"No behaviour of the project has the motion '{motion}', so --set has nothing to set.");
        return new(behaviour, Checked(behaviour, set), Skill: null, IsPinned: false);
    }

    private static Dictionary<string, double> Checked(Behaviour behaviour, Dictionary<string, string> set)
    {
        Dictionary<string, double> values = [];
        foreach ((string name, string text) in set)
        {
            VariedMotion varied = behaviour.Varied
                ?? throw new InputException($"--set: '{behaviour.Name}' has no 'vary'. Use --start, --goal and --duration.");
            Parameter parameter = varied.Parameters.FirstOrDefault(each => each.Name == name) ?? throw new InputException(
                $"--set: '{name}' is not varied. {Spelling.Suggest(name, varied.Parameters.Select(each => each.Name))}");
            values[name] = SkillArguments.ValueOf(parameter, text)
                ?? throw new InputException($"--set: '{name}' must be {SkillArguments.RangeOf(parameter)}, but is '{text}'.");
        }

        return values;
    }
}
