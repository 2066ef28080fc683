using Knack.Haptics;

namespace Knack.Projects;

/// <summary>
/// A project's parts, each with a fingerprint. The one of the last play is stored, to tell the user what has changed since.
/// </summary>
internal static class Outline
{
    /// <summary>Keys are a sort and a name with a line break between them, which no name can hold.</summary>
    public static Dictionary<string, string> Of(Repertoire repertoire)
    {
        Dictionary<string, string> parts = [];
        foreach (Behaviour behaviour in repertoire.Requested)
        {
            parts[$"behaviour\n{behaviour.Name}"] = parts.GetValueOrDefault($"behaviour\n{behaviour.Name}")
                ?? Fingerprints.Of(behaviour);
        }

        foreach (SensingAction action in repertoire.Sensing)
        {
            parts[$"sensing action\n{action.Name}"] = "";
            AddStates(parts, action.Reports ?? [], action.Name);
        }

        foreach (Skill skill in repertoire.Skills)
        {
            parts[$"skill\n{skill.Name}"] = skill.Basic.Name;
            parts[$"check\n{skill.Name}"] = skill.Success;
            AddStates(parts, skill.States, skill.Name);
            AddKey(parts, "undo", skill, skill.Undo?.Name);
            AddKey(parts, "starts", skill, skill.Starts?.Fingerprint());
            AddKey(parts, "arguments", skill, skill.Arguments.Count > 0 ? Fingerprints.OfArguments(skill) : null);
            AddKey(parts, "minimise", skill, skill.Minimise == PlayObjective.None ? null : $"{skill.Minimise}");
        }

        return parts;
    }

    public static IEnumerable<string> Changes(Dictionary<string, string> before, Dictionary<string, string> now) =>
    [
        .. OnlyIn(now, before).Select(key => $"Added {Phrase(key)}."),
        .. OnlyIn(before, now).Select(key => $"Removed {Phrase(key)}. Its history is kept."),
        .. now.Keys.Where(key => before.GetValueOrDefault(key, now[key]) != now[key]).Select(key => key.Split('\n') switch
        {
            ["skill", _] =>
                $"The {Phrase(key)} has a new basic behaviour, so the verdicts on '{before[key]}' are not learnt from.",
            ["check", string skill] =>
                $"The skill '{skill}' has a new check. If that judges differently, run 'knack forget {before[key]}'.",
            ["key", _, _] => $"Changed {Phrase(key)}.",
            var parts => $"The {Phrase(key)} has new arguments or a new motion. "
                + $"If it now acts differently, run 'knack forget {parts[1]}'.",
        }),
    ];

    /// <summary>A check, and a state or key whose owner came or went too, go without saying.</summary>
    private static IEnumerable<string> OnlyIn(Dictionary<string, string> one, Dictionary<string, string> other) =>
        one.Keys.Except(other.Keys).Where(key => key.Split('\n') switch
        {
            ["check", _] => false,
            ["state" or "key", _, string owner] =>
                other.ContainsKey($"skill\n{owner}") || other.ContainsKey($"sensing action\n{owner}"),
            _ => true,
        });

    private static void AddStates(Dictionary<string, string> parts, IEnumerable<string> states, string owner)
    {
        foreach (string state in states)
        {
            parts[$"state\n{state}\n{owner}"] = "";
        }
    }

    private static void AddKey(Dictionary<string, string> parts, string key, Skill skill, string? value)
    {
        if (value is not null)
        {
            parts[$"key\n{key}\n{skill.Name}"] = value;
        }
    }

    private static string Phrase(string key) => key.Split('\n') switch
    {
        [string sort, string name, string owner] => $"{sort} '{name}' of '{owner}'",
        var parts => $"{parts[0]} '{parts[^1]}'",
    };
}
