using System.Text.Json.Nodes;
using Knack.Common;
using Knack.Robots.Yaml;
using Knack.Skills;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Puts a skill's arguments into the requests of its reset and its check. One goes only where its placeholder stands, because a
/// service refuses a field that it does not know.
/// </summary>
internal static class ArgumentPlaces
{
    public const string SkillName = "$skill";
    public const string State = "$state";

    /// <summary>The fillings for an endpoint: its usual ones, and then the arguments.</summary>
    /// <param name="endpoint">The reset or check.</param>
    /// <param name="usual">The fillings that it has without arguments.</param>
    /// <param name="skills">The skills that the request may be for.</param>
    /// <param name="given">The values.</param>
    /// <exception cref="WrongAnswerException">It needs an argument that was not given.</exception>
    public static Dictionary<string, JsonNode> Fill(
        Endpoint endpoint,
        Dictionary<string, JsonNode> usual,
        IEnumerable<Skill> skills,
        IReadOnlyDictionary<string, ArgumentValue> given)
    {
        Dictionary<string, JsonNode> fillings = new(usual);
        List<Parameter> placed = [.. skills.SelectMany(skill => skill.Arguments).Where(each => Hears(endpoint, each))];
        foreach (Parameter declared in placed.Where(each => given.ContainsKey(each.Name)))
        {
            if (SkillArguments.ValueOf(declared, given[declared.Name]) is { } value)
            {
                fillings.TryAdd(PlaceholderOf(declared), RosValue.Of(declared, value));
            }
        }

        return placed.Find(each => !fillings.ContainsKey(PlaceholderOf(each))) is { } lacking
            ? throw new WrongAnswerException($"the {endpoint} needs a value for the argument '{lacking.Name}'.")
            : fillings;
    }

    /// <summary>A misspelt placeholder would go out as text. Where no skill has arguments, it may be meant as text.</summary>
    /// <exception cref="InputException">A reset or check has one that a skill which uses it cannot fill.</exception>
    public static void Require(YamlValue yaml, RosbridgeSettings settings)
    {
        if (settings.Repertoire.Skills.All(skill => skill.Arguments.Count == 0))
        {
            return;
        }

        foreach (Skill skill in settings.Repertoire.Skills)
        {
            foreach (Endpoint reset in ResetsOf(skill, settings))
            {
                Require(yaml["reset"]!, reset, skill, [SkillName, State]);
            }

            if (settings.Checks.GetValueOrDefault(skill.Success) is { } check)
            {
                Require(yaml["checks"]![skill.Success]!, check, skill, [BehaviourRequest.Name]);
            }
        }
    }

    /// <summary>A note for each argument that neither its skill's reset nor its check is told.</summary>
    public static IEnumerable<Finding> Unheard(RosbridgeSettings settings) =>
        from skill in settings.Repertoire.Skills
        where settings.Checks.ContainsKey(skill.Success)
        from argument in skill.Arguments
        where !ResetsOf(skill, settings).Append(settings.Checks[skill.Success]).Any(endpoint => Hears(endpoint, argument))
        select Finding.Note(
            $"argument '{argument.Name}'",
            $"Neither the reset nor the check of '{skill.Name}' is told it. If the verdict depends on it, "
            + $"write {PlaceholderOf(argument)} in the 'args' of one of them.");

    private static string PlaceholderOf(Parameter argument) => $"${argument.Name}";

    private static bool Hears(Endpoint endpoint, Parameter argument) => endpoint.Placeholders().Contains(PlaceholderOf(argument));

    private static IEnumerable<Endpoint> ResetsOf(Skill skill, RosbridgeSettings settings) => skill.States.Append(skill.WorksIn)
        .Select(state => state is null ? null : settings.ResetsByState.GetValueOrDefault(state))
        .Append(settings.ResetsBySkill.GetValueOrDefault(skill.Name) ?? settings.Reset)
        .OfType<Endpoint>();

    private static void Require(YamlValue place, Endpoint endpoint, Skill skill, string[] builtIn)
    {
        List<string> own = [.. skill.Arguments.Select(PlaceholderOf)];
        if (endpoint.Placeholders().Intersect(builtIn).Intersect(own).FirstOrDefault() is { } ambiguous)
        {
            throw place.Error($"'{ambiguous}' has a meaning of its own here. Give the argument of '{skill.Name}' another name.");
        }

        List<string> known = [.. own, .. builtIn];
        if (endpoint.Placeholders().Except(known).FirstOrDefault() is { } unknown)
        {
            string advice = own.Count > 0 ? Spelling.Suggest(unknown, known) : "Give that skill an endpoint of its own.";
            throw place.Error($"'{unknown}' is no argument of '{skill.Name}', which uses the {endpoint}. {advice}");
        }
    }
}
