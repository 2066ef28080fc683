using System.Text.Encodings.Web;
using System.Text.Json;

namespace Knack;

/// <summary>Writes a policy as the JSON document that docs/export.md describes.</summary>
internal static class PolicyJson
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(PolicyExport export) => JsonSerializer.Serialize(
        new { Format, Skill = export.Root.Skill.Name, Skills = export.Skills.Select(skill => Describe(skill, export.Timeout)) },
        Options) + "\n";

    private static object Describe(Pupil pupil, TimeSpan timeout)
    {
        List<(string Behaviour, Guard Guard)> guards = [.. PolicyExport.Guards(pupil)];
        IEnumerable<Sense> senses = guards.Select(each => each.Guard.Sense).Prepend(PolicyExport.SenseOf(pupil)).OfType<Sense>();
        return new
        {
            pupil.Skill.Name,
            Learner = pupil.Setup.Name,
            WellTrained = pupil.Status == SkillStatus.WellTrained,
            pupil.Learner.Policy.Sensing,
            Policy = PolicyExport.Branches(pupil).ToDictionary(),
            Basic = pupil.Skill.Basic.IsVoid ? null : Describe(pupil.Skill.Basic, timeout),
            pupil.Skill.Success,
            Guards = guards.Select(each => new { each.Behaviour, Sensing = each.Guard.Sense?.Action.Name, each.Guard.States }),
            Behaviours = PolicyExport.Behaviours(pupil).Select(behaviour => Describe(behaviour, timeout)),
            SensingActions = senses.Distinct().Select(sense => new
            {
                sense.Action.Name,
                sense.States,
                Classified = sense.Action.Reports is null,
                sense.Action.SuitsGrasp,
                Timeout = (sense.Action.Timeout ?? timeout).TotalSeconds,
            }),
        };
    }

    private static object Describe(Behaviour behaviour, TimeSpan timeout) => new
    {
        behaviour.Name,
        behaviour.Args,
        behaviour.Grasps,
        Taught = behaviour.Trajectory is not null,
        Timeout = (behaviour.Timeout ?? timeout).TotalSeconds,
    };
}
