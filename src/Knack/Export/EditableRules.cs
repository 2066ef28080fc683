using Knack.Hierarchy;
using Knack.Policies;
using Knack.Reports;

namespace Knack.Export;

/// <summary>A skill's policy as a file that a person can edit, and that the project file's <c>rules</c> reads back.</summary>
internal static class EditableRules
{
    private static readonly string[] Advice =
    [
        "A run follows the first rule that applies. A line holds one rule or note, and # begins a comment.",
        "Write ? in place of a number that play is to find, as in: If x is at most ?: ...",
        "To start from this file, name it under the skill in knack.yaml, as in: rules: my.rules",
    ];

    /// <exception cref="InputException">The policy uses something that written rules may not name.</exception>
    public static string Write(ExecutableSkill skill, Repertoire repertoire)
    {
        RuleNames names = DeclaredNames.Of(repertoire, repertoire.SkillNamed(skill.Skill.Name));
        if (skill.Policy.Sensing.FirstOrDefault(names.BarredSensing.ContainsKey) is { } barred)
        {
            throw new InputException(
                $"The policy of '{skill.Skill.Name}' cannot be written as rules. {names.BarredSensing[barred]} "
                + $"Deploy it with 'knack pin {skill.Skill.Name}'.");
        }

        IEnumerable<string> comments =
            [$"The rules of {Named(skill.Skill.Name, names)}.", .. Advice, .. Orientations(skill, names), .. Parts(skill, names)];
        List<string> rules = PolicyText.ExactLines(skill.Policy, names);
        IEnumerable<string> lines = [.. comments.Select(comment => $"# {comment}"), "", .. rules];
        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    /// <summary>Rules that name a turn mean the same only under the same taught orientation.</summary>
    private static IEnumerable<string> Orientations(ExecutableSkill skill, RuleNames names) =>
        from pose in skill.Policy.Sensing.SelectMany(sensing => skill.Sense(sensing).Poses)
        where pose.Taught is not null
        select $"Turns count from the taught orientation, so give the pose {Named(pose.Name, names)} its taught: {pose.Taught}";

    /// <summary>What the rules may name, so that the editor need not look it up.</summary>
    private static IEnumerable<string> Parts(ExecutableSkill skill, RuleNames names)
    {
        // A project that is loaded only for a pin has no motions, and so lacks the parameters that vary them.
        Behaviour Whole(Behaviour declared) =>
            declared is { Leeway: not null, Varied: null } ? MotionRequest.SentBy(skill, declared.Name) ?? declared : declared;

        yield return "They may name:";
        foreach (SensingProfile sensing in names.Sensing.Where(each => !each.IsArgument))
        {
            IEnumerable<string> told = sensing.Measures?.Select(measure => measure.Name) ?? sensing.States;
            string verb = sensing.Measures is null ? "reads" : "measures";
            string list = string.Join(", ", told.Select(each => Named(each, names)));
            yield return $"  {Named(sensing.Name, names)}, which {verb} {list}";
        }

        foreach (Parameter argument in names.Skill!.Arguments)
        {
            yield return $"  {Named(argument.Name, names)}, an argument, which is {Values(argument, names)}";
        }

        foreach (Behaviour behaviour in names.Behaviours)
        {
            yield return $"  {Signature(behaviour.Name, Whole(behaviour), names)}";
        }

        yield return $"  {Signature(RuleNames.NameOfTry(names.Basic), Whole(names.Basic), names)}, which ends a rule";
    }

    private static string Signature(string name, Behaviour behaviour, RuleNames names)
    {
        IEnumerable<string> ranges = behaviour.Parameters.Select(each => $"{Named(each.Name, names)} = {Values(each, names)}");
        return Named(name, names) + (behaviour.Parameters.Count > 0 ? $"({string.Join(", ", ranges)})" : "");
    }

    private static string Values(Parameter parameter, RuleNames names) => parameter.Choices is { } choices
        ? string.Join(" or ", choices.Select(Notation.Exact(names).Choice))
        : Phrases.Range(parameter);

    /// <summary>A name as rules write it. That escapes a line break, which would end the comment.</summary>
    private static string Named(string name, RuleNames names) => Notation.Exact(names).Name(name);
}
