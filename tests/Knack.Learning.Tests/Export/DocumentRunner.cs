using System.Text.Json.Nodes;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// Performs an exported JSON document of either format as docs/export.md says. It shares no code with the product.
/// </summary>
internal sealed class DocumentRunner(string json, ExportHost host)
{
    private readonly JsonNode document = JsonNode.Parse(json);
    private readonly Dictionary<JsonNode, Answer> sinceLastMove = [];
    private readonly List<JsonNode> underWay = [];
    private bool holding;

    public bool Run()
    {
        try
        {
            return Perform(Named(document["skills"], (string)document["skill"]), called: false);
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private static void StopUnless(bool fine) => _ = fine ? 0 : throw new OperationCanceledException();

    private static JsonArray Items(JsonNode list) => list?.AsArray() ?? [];

    private static JsonNode Named(JsonNode list, string name) => Items(list).FirstOrDefault(each => (string)each["name"] == name);

    private static bool Lists(JsonNode list, string name) => Items(list).Any(each => (string)each == name);

    private static bool Within(double value, JsonNode range, double? period)
    {
        var (min, max) = ((double?)range["min"] ?? double.NegativeInfinity, (double?)range["max"] ?? double.PositiveInfinity);
        return period is { } turn ? ((value - min) % turn + turn) % turn <= max - min : value >= min && value <= max;
    }

    private bool Perform(JsonNode skill, bool called)
    {
        underWay.Add(skill);
        var success = (int)document["format"] == 1 ? FollowTable(skill, called) : FollowRules(skill, called);
        underWay.Remove(skill);
        return success;
    }

    private bool FollowTable(JsonNode skill, bool called)
    {
        var state = (string)skill["sensing"] == "none" ? "any" : Read(skill, (string)skill["sensing"]).State;
        StopUnless(skill["policy"][state] is not null);
        foreach (var name in Items(skill["policy"][state]))
        {
            Start(skill, (string)name, []);
        }

        Start(skill, null, []);
        return called || host.Check((string)skill["success"]);
    }

    private bool FollowRules(JsonNode skill, bool called)
    {
        var (policy, done, rest) = (skill["rules"], new HashSet<string>(), new List<(string Name, JsonObject Values)>());
        var (readings, tries, moves) = ((int)policy["maxReadings"], (int)policy["maxTries"], 0);
        var used = Items(policy["rules"]).SelectMany(rule => Items(rule["when"]).Concat(Terms(rule)))
            .Select(each => (string)each["sensing"]).Distinct().Count();
        while (true)
        {
            var look = new Dictionary<string, List<Answer>>();
            var (rule, needed) = Choose(skill, look);
            while (needed is not null && readings > 0 && (moves == 0 || Suits(skill, needed)))
            {
                for (var enough = false; !enough;)
                {
                    var answer = Read(skill, needed);
                    readings--;
                    StopUnless(!answer.IsWild || readings > 0);
                    look[needed] = answer.IsWild ? [] : [.. look.GetValueOrDefault(needed, []), answer];
                    enough = !answer.IsWild
                        && (readings <= used - look.Count || Lead(look[needed]) >= ((int?)policy["lead"]?[needed] ?? 1));
                }

                (rule, needed) = Choose(skill, look);
            }

            StopUnless(needed is null ? rule is not null && rule["declines"] is null : moves > 0);
            var pause = 0;
            if (rule is not null)
            {
                bool Runs(JsonNode step) => !(done.Contains((string)step["name"]) && Lists(policy["once"], (string)step["name"]));
                pause = Items(rule["steps"]).Take((int?)rule["lookAgainAfter"] ?? 0).Count(Runs);
                rest = [.. Items(rule["steps"]).Where(Runs)
                    .Select(step => ((string)step["name"], Values(skill, look, step["parameters"])))];
                rest.Add((null, Values(skill, look, rule["basic"])));
            }

            StopUnless(moves == 0 || moves + rest.Count <= 30);
            foreach (var (name, values) in pause > 0 ? rest[..pause] : rest)
            {
                Start(skill, name, values);
                done.Add(name);
                moves++;
            }

            rest = pause > 0 ? rest[pause..] : rest[^1..];
            if (pause == 0)
            {
                done.Clear();
                var success = (--tries == 0 && called) || host.Check((string)skill["success"]);
                if (success || tries == 0)
                {
                    return success;
                }
            }
        }
    }

    private static IEnumerable<JsonNode> Terms(JsonNode rule) => Items(rule["steps"]).Select(step => step["parameters"])
        .Append(rule["basic"]).SelectMany(formulas => formulas?.AsObject() ?? []).SelectMany(each => Items(each.Value["terms"]));

    private static int Lead(List<Answer> answers) => answers[0].Numbers is not null ? answers.Count
        : answers.CountBy(each => each.State).Select(each => each.Value).Append(0)
            .OrderDescending().Take(2).Aggregate((a, b) => a - b);

    private static double? PeriodOf(JsonNode skill, JsonNode sensing, JsonNode measure) =>
        (double?)Named(Named(skill["sensingActions"], (string)sensing)["measures"], (string)measure)["period"];

    private static double? Mean(JsonNode skill, Dictionary<string, List<Answer>> look, JsonNode sensing, JsonNode measure) =>
        ExportHost.Mean(
            look.GetValueOrDefault((string)sensing, []).Select(each => each.Numbers[(string)measure]),
            PeriodOf(skill, sensing, measure) ?? 0);

    private static (JsonNode Rule, string Needed) Choose(JsonNode skill, Dictionary<string, List<Answer>> look)
    {
        bool? Holds(JsonNode condition) => condition["range"] is { } range
            ? Mean(skill, look, condition["sensing"], range["measure"]) is { } value
                ? Within(value, range, (double?)condition["period"])
                : null
            : look.TryGetValue((string)condition["sensing"], out var answers)
                ? Lists(condition["states"], answers.Select(each => each.State).Reverse()
                    .MaxBy(state => answers.Count(each => each.State == state)))
                : null;
        foreach (var rule in Items(skill["rules"]["rules"]))
        {
            var open = Items(rule["when"]).FirstOrDefault(condition => Holds(condition) != true);
            if (open is null || Holds(open) is null)
            {
                open ??= Terms(rule).FirstOrDefault(term => Mean(skill, look, term["sensing"], term["measure"]) is null);
                return open is null ? (rule, null) : (null, (string)open["sensing"]);
            }
        }

        return (null, null);
    }

    private static JsonObject Values(JsonNode skill, Dictionary<string, List<Answer>> look, JsonNode formulas)
    {
        var values = new JsonObject();
        foreach (var (name, formula) in formulas?.AsObject() ?? [])
        {
            var sum = Items(formula["terms"]).Sum(term =>
            {
                var gap = Mean(skill, look, term["sensing"], term["measure"]).Value - (double)term["origin"];
                return (double)term["gain"]
                    * ((double?)term["period"] is { } turn ? gap - turn * Math.Floor(gap / turn + 0.5) : gap);
            });
            values[name] = Math.Clamp((double)formula["offset"] + sum, (double)formula["min"], (double)formula["max"]);
        }

        return values;
    }

    private bool Suits(JsonNode skill, string sensing) => !holding || (bool)Named(skill["sensingActions"], sensing)["suitsGrasp"];

    private Answer Read(JsonNode skill, string sensing)
    {
        StopUnless(Suits(skill, sensing));
        var action = Named(skill["sensingActions"], sensing);
        var answer = action["measures"] is null
            ? new Answer(host.State((string)skill["name"], sensing), null)
            : new("any", host.Sense(sensing).Measures);
        bool IsWild(JsonNode measure) => answer.Numbers[(string)measure["name"]] is { } value
            && ((measure["familiar"] is { } familiar && !Within(value, familiar, (double?)measure["period"]))
                || (measure["possible"] is { } possible && !Within(value, possible, null)));
        return sinceLastMove[action] = answer with { IsWild = Items(action["measures"]).Any(IsWild) };
    }

    /// <summary>Starts a behaviour or skill, or with null the basic behaviour.</summary>
    private void Start(JsonNode skill, string name, JsonObject values)
    {
        var behaviour = name is null ? skill["basic"] : Named(skill["behaviours"], name);
        foreach (var owner in underWay)
        {
            foreach (var guard in Items(owner["guards"])
                .Where(each => (string)each["behaviour"] == (name ?? (string)behaviour?["name"])))
            {
                var sensing = (string)guard["sensing"];
                StopUnless(sensing is not null && Suits(owner, sensing));
                var answer = sinceLastMove.GetValueOrDefault(Named(owner["sensingActions"], sensing)) ?? Read(owner, sensing);
                answer = answer.IsWild ? Read(owner, sensing) : answer;
                StopUnless(!answer.IsWild);
                StopUnless(guard["range"] is { } range
                    ? answer.Numbers[(string)range["measure"]] is { } value
                        && !Within(value, range, PeriodOf(owner, guard["sensing"], range["measure"]))
                    : !Lists(guard["states"], answer.State));
            }
        }

        if (behaviour is null)
        {
            StopUnless(name is null or "void" || Perform(Named(document["skills"], name), called: true));
            return;
        }

        var sent = new JsonObject(Items(behaviour["parameters"]).Select(each => KeyValuePair.Create<string, JsonNode>(
            (string)each["name"],
            Math.Clamp((double)(values[(string)each["name"]] ?? each["default"]), (double)each["min"], (double)each["max"]))));
        sinceLastMove.Clear();
        StopUnless(host.Behave((string)behaviour["name"], ExportHost.Merge(behaviour["args"]?.ToJsonString(), sent)));
        holding = (bool)behaviour["grasps"] || (holding && name is not null);
    }

    private sealed record Answer(string State, IReadOnlyDictionary<string, double?> Numbers, bool IsWild = false);
}
