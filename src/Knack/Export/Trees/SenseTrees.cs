using System.Xml.Linq;
using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Plausibility;
using Knack.Policies;
using static Knack.Export.TreeNodes;
using static Knack.Export.TreeScript;

namespace Knack.Export;

/// <summary>
/// One skill's use of one sensing action, in the general form of a tree. The blackboard has its latest reading, which guards go
/// by, and what its readings since the policy last began to look say together. States are numbered from 1.
/// </summary>
internal sealed class SenseTrees(BehaviourTree file, TreeScript script, ExecutableSkill skill, Sense sense) : ISourceScript
{
    private readonly Dictionary<string, int> numbers =
        sense.States.Index().ToDictionary(each => each.Item, each => each.Index + 1);
    private XElement? read;

    /// <summary>Whether it has been read since the robot last moved.</summary>
    public string Fresh => Entry("fresh");

    /// <summary>How often the policy has read it in this look.</summary>
    public string Count => Entry("count");

    /// <summary>Whether its latest reading had a wild number.</summary>
    private string IsWild => Entry("wild");

    private int Lead => skill.Policy.Lead?.GetValueOrDefault(sense.Action.Name, 1) ?? 1;

    private bool Votes => Lead > 1 && sense.Action.Measures is null;

    /// <summary>Statements that forget the policy's readings.</summary>
    public IEnumerable<string> Forget() => Tallies().Prepend(Count).Select(entry => $"{entry} := 0");

    public string Mean(string measure) => Entry("mean", measure);

    public string Has(string? measure) => measure is null ? $"({Count} > 0)" : $"(({Count} > 0) && {Entry("has", measure)})";

    public string State => sense.Action.Measures is null ? Entry("best") : "1";

    public string Holds(StateIs state)
    {
        if (sense.Action.Measures is null)
        {
            return IsAmong(State, state.States);
        }

        return state.States.Contains(SensingAction.AnyState) ? "true" : "false";
    }

    public string IsAmong(string entry, IEnumerable<string> states) =>
        AnyOf([.. states.Where(numbers.ContainsKey).Select(state => $"({entry} == {numbers[state]})")]);

    /// <summary>Whether one state leads by enough, or enough numbers have been averaged.</summary>
    public string IsSettled => Votes ? $"(({Entry("most")} - {Entry("second")}) >= {Lead})" : $"({Count} >= {Lead})";

    /// <summary>
    /// Takes one more reading for the policy, as <see cref="Policies.Votes"/> counts them. A wild one begins the count anew.
    /// </summary>
    /// <param name="readingsLeft">The entry with the readings that the policy may still take.</param>
    public IEnumerable<XElement> ReadForPolicy(string readingsLeft)
    {
        yield return Read();
        yield return Script($"{Count} += 1");
        if (sense.Action.Measures is { } measures)
        {
            foreach (Measure measure in measures)
            {
                yield return Value(measure, $"{{{Count}}}");
                yield return Keep(Entry("has", measure.Name), Mean(measure.Name));
            }

            yield return If(IsWild, Require($"{readingsLeft} > 0"), Script($"{Count} := 0"));
            yield break;
        }

        (string latest, string best) = (Entry("latest"), Entry("best"));
        if (!Votes)
        {
            yield return Script($"{best} := {latest}");
            yield break;
        }

        (string own, string most, string second) = (script["own"], Entry("most"), Entry("second"));
        yield return Script(
        [
            .. sense.States.Select(state => (Tally: Entry("votes", state), Is: $"({latest} == {numbers[state]})")).Select(each =>
                $"{each.Tally} += ({each.Is} ? 1 : 0); {own} := {each.Is} ? {each.Tally} : {own}"),
            $"{second} := ({latest} == {best}) ? {second} : "
                + $"(({own} >= {most}) ? {most} : (({own} > {second}) ? {own} : {second}))",
            $"{best} := ({own} >= {most}) ? {latest} : {best}",
            $"{most} := ({own} >= {most}) ? {own} : {most}",
        ]);
    }

    /// <summary>Fails unless a fresh, sure reading permits the behaviour.</summary>
    public IEnumerable<XElement> Permit(Guard guard)
    {
        List<string> before = [];
        string permitted = guard.Range is { } range
            ? $"(!{IsWild}) && {Entry("known", range.Measure)} && "
                + $"(!{script.Within(Entry("latest", range.Measure), range, guard.Period, before)})"
            : $"(!{IsAmong(Entry("latest"), guard.States!)})" + (sense.Action.Records ? $" && {Entry("sure")}" : "");
        XElement[] again = guard.Range is null ? [] : [If(IsWild, Read())];
        return [.. RequireFreeHand(), If($"!{Fresh}", Read()), .. again, .. Scripts(before), Require(permitted)];
    }

    private XElement Read() => new(read ??= file.CallSharing(
        "read",
        sense.Action.Name,
        [.. RequireFreeHand(), .. sense.Action.Measures is null ? ReadState() : ReadNumbers(), Script($"{Fresh} := 1")]));

    private XElement[] RequireFreeHand() => file.TracksGrasp && !sense.Action.SuitsGrasp ? [Require($"!{Holding}")] : [];

    private IEnumerable<XElement> ReadState() =>
    [
        Sense(skill.Skill, sense),
        Switch(sense, state => Script($"{Entry("latest")} := {numbers[state]}")),
        .. Scripts(sense.Action.Records ? [$"{Entry("sure")} := sure ? 1 : 0"] : []),
    ];

    /// <summary>It notes whether a number is beyond its limits, or far outside what play has met.</summary>
    private IEnumerable<XElement> ReadNumbers()
    {
        string? poses = ExportedPose.Of(sense) is { } exported ? Json(exported) : null;
        yield return Node("Measure", ("sensing", TreeText.Port(sense.Action.Name)), ("poses", poses));
        yield return Script($"{IsWild} := 0");
        foreach (MeasureNorm norm in skill.Seen.NormsOf(sense.Action))
        {
            string known = Entry("known", norm.Measure.Name);
            string latest = Entry("latest", norm.Measure.Name);
            yield return Value(norm.Measure, "1");
            yield return Keep(known, latest);
            foreach ((MeasureRange range, double? period) in norm.Bounds)
            {
                List<string> before = [];
                string within = script.Within(latest, range, period, before);
                yield return Script([.. before, $"{IsWild} := ({known} && (!{within})) ? 1 : {IsWild}"]);
            }
        }
    }

    private static XElement Keep(string known, string value) =>
        Script($"{known} := known ? 1 : 0; {value} := known ? value : 0.0");

    private XElement Value(Measure measure, string count) => Node(
        "Value",
        ("sensing", TreeText.Port(sense.Action.Name)),
        ("measure", TreeText.Port(measure.Name)),
        ("count", count),
        ("period", Number(measure.Period ?? 0)),
        ("value", "{value}"),
        ("known", "{known}"));

    private IEnumerable<string> Tallies() =>
        Votes ? [Entry("best"), Entry("most"), Entry("second"), .. sense.States.Select(state => Entry("votes", state))] : [];

    private string Entry(string role, params string[] more) => script[role, [skill.Skill.Name, sense.Action.Name, .. more]];
}
