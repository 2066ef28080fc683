using System.Text.Json.Nodes;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// Performs an exported JSON document of any format as docs/export.md says. It shares no code with the product.
/// </summary>
internal sealed class DocumentRunner(string json, ExportHost host)
{
    private readonly JsonNode document = JsonNode.Parse(json);
    private readonly Dictionary<JsonNode, Answer> sinceLastMove = [];
    private readonly List<JsonNode> underWay = [];
    private bool holding;

    public bool Run(Dictionary<string, object> arguments)
    {
        try
        {
            var skill = Named(document["skills"], (string)document["skill"]);
            return Perform(skill, each => Taken(each, arguments.GetValueOrDefault((string)each["name"])), called: false);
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
        return period is { } turn && double.IsFinite(max - min)
            ? value - min - turn * Math.Floor((value - min) / turn) <= max - min
            : value >= min && value <= max;
    }

    /// <summary>The number or the place of what the caller gave.</summary>
    private static double Taken(JsonNode argument, object given)
    {
        if (argument["choices"] is { } choices)
        {
            StopUnless(Lists(choices, given as string));
            return Items(choices).GetValues<string>().ToList().IndexOf((string)given);
        }

        var number = given as double? ?? double.NaN;
        StopUnless(Within(number, argument, null));
        StopUnless(Math.Abs(Limited(number, argument) - number) <= 1e-9 * ((double?)argument["step"] ?? 0));
        return Limited(number, argument);
    }

    /// <summary>A number within the limits, and on the steps, of a formula or a parameter.</summary>
    private static double Limited(double number, JsonNode limits)
    {
        var (min, max) = ((double)limits["min"], (double)limits["max"]);
        var within = Math.Clamp(number + 0.0, min, max);
        if ((limits["choices"] is null ? (double?)limits["step"] : 1) is not { } step)
        {
            return within;
        }

        var steps = Math.Floor((within - min) / step + 0.5);
        var decimals = Math.Max(0, 9 - (int)Math.Floor(Math.Log10(step)));
        var exact = min + steps * step;
        return Math.Min(steps == 0 || decimals > 15 ? exact : Math.Round(exact, decimals) + 0.0, max);
    }

    private static double Chosen(JsonNode parameter, JsonObject values) =>
        Limited((double)(values[(string)parameter["name"]] ?? parameter["default"]), parameter);

    private static JsonNode Sent(JsonNode parameter, double value) => parameter["sent"]?[(int)value].DeepClone() ?? value;

    /// <summary>To the rules, each argument is a reading that every look has.</summary>
    private static Dictionary<string, List<Answer>> Readings(JsonNode skill, Func<JsonNode, double> argument) =>
        Items(skill["arguments"]).ToDictionary(each => $"argument:{each["name"]}", each => new List<Answer>
        {
            each["choices"] is { } choices
                ? new((string)choices[(int)argument(each)], null)
                : new("any", new Dictionary<string, double?> { [(string)each["name"]] = argument(each) }),
        });

    private bool Check(JsonNode skill, Func<JsonNode, double> argument)
    {
        Items(skill["arguments"]).ToList().ForEach(each => host.Give((string)each["name"], Sent(each, argument(each))));
        return host.Check((string)skill["success"]);
    }

    private bool Perform(JsonNode skill, Func<JsonNode, double> argument, bool called)
    {
        underWay.Add(skill);
        var success = (int)document["format"] == 1 ? FollowTable(skill, called) : FollowRules(skill, argument, called);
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

    private bool FollowRules(JsonNode skill, Func<JsonNode, double> argument, bool called)
    {
        var (policy, done, rest) = (skill["rules"], new HashSet<string>(), new List<(string Name, JsonObject Values)>());
        var (readings, tries, moves) = ((int)policy["maxReadings"], (int)policy["maxTries"], 0);
        var used = Nodes(policy["rules"]).Select(each => (string)(each["sensing"] ?? each["previous"]))
            .OfType<string>().Union(Readings(skill, argument).Keys).Count();
        var past = new Past();
        while (true)
        {
            var look = Readings(skill, argument);
            var (rule, needed) = Choose(skill, look, past);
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

                (rule, needed) = Choose(skill, look, past);
            }

            StopUnless(needed is null ? rule is not null && rule["declines"] is null : moves > 0);
            var pause = 0;
            if (rule is not null)
            {
                bool Runs(JsonNode step) => !(done.Contains((string)step["name"]) && Lists(policy["once"], (string)step["name"]));
                pause = Items(rule["steps"]).Take((int?)rule["lookAgainAfter"] ?? 0).Count(Runs);
                rest = [.. Items(rule["steps"]).Where(Runs)
                    .Select(step => ((string)step["name"], Values(skill, look, past, step["parameters"])))];
                rest.Add((null, Values(skill, look, past, rule["basic"])));
            }

            look.ToList().ForEach(each => past.Looks[each.Key] = each.Value);
            StopUnless(moves == 0 || moves + rest.Count <= 30);
            foreach (var (name, values) in pause > 0 ? rest[..pause] : rest)
            {
                Start(skill, name, values);
                past.Moves.Add((name, values));
                done.Add(name);
                moves++;
            }

            rest = pause > 0 ? rest[pause..] : rest[^1..];
            if (pause == 0)
            {
                done.Clear();
                var success = (--tries == 0 && called) || Check(skill, argument);
                if (success || tries == 0)
                {
                    return success;
                }
            }
        }
    }

    /// <summary>All objects within some JSON, in the order of the text.</summary>
    private static IEnumerable<JsonNode> Nodes(JsonNode node) => node switch
    {
        JsonArray items => items.SelectMany(Nodes),
        JsonObject fields => fields.SelectMany(field => Nodes(field.Value)).Prepend(fields),
        _ => [],
    };

    private static IEnumerable<JsonNode> Formulas(JsonNode rule) => Items(rule["steps"]).Select(step => step["parameters"])
        .Append(rule["basic"]).SelectMany(formulas => formulas?.AsObject() ?? []).Select(each => each.Value);

    private static int Lead(List<Answer> answers) => answers[0].Numbers is not null ? answers.Count
        : answers.CountBy(each => each.State).Select(each => each.Value).Append(0)
            .OrderDescending().Take(2).Aggregate((a, b) => a - b);

    private static double? PeriodOf(JsonNode skill, JsonNode sensing, JsonNode measure) =>
        (double?)Named(Named(skill["sensingActions"], (string)sensing)?["measures"], (string)measure)?["period"];

    private static double? Mean(JsonNode skill, Dictionary<string, List<Answer>> look, JsonNode sensing, JsonNode measure) =>
        ExportHost.Mean(
            look.GetValueOrDefault((string)sensing, []).Select(each => each.Numbers[(string)measure]),
            PeriodOf(skill, sensing, measure) ?? 0);

    private static (JsonNode Rule, string Needed) Choose(JsonNode skill, Dictionary<string, List<Answer>> look, Past past)
    {
        bool IsMissing(JsonNode node) => (node["range"]?["measure"] ?? node["measure"]) is { } measure
            ? Mean(skill, look, node["sensing"], measure) is null
            : !look.ContainsKey((string)node["sensing"]);
        string Lacking(JsonNode part) => (string)Nodes(part)
            .FirstOrDefault(node => node["sensing"] is not null && node["previous"] is null && IsMissing(node))?["sensing"];
        foreach (var rule in Items(skill["rules"]["rules"]))
        {
            var open = Items(rule["when"]).FirstOrDefault(each => Lacking(each) is not null || !Holds(skill, look, past, each));
            var needed = open is null ? Formulas(rule).Select(Lacking).FirstOrDefault(each => each is not null) : Lacking(open);
            if (needed is not null)
            {
                return (null, needed);
            }

            if (open is null && Formulas(rule).All(formula => Value(skill, look, past, formula) is not null))
            {
                return (rule, null);
            }
        }

        return (null, null);
    }

    private static bool Holds(JsonNode skill, Dictionary<string, List<Answer>> look, Past past, JsonNode condition)
    {
        if (condition["noMoveYet"] is not null)
        {
            return past.Moves.Count == 0;
        }

        if (condition["lastMove"] is { } behaviour)
        {
            return past.Moves.LastOrDefault().Name == (string)behaviour;
        }

        if (condition["value"] is { } expression)
        {
            return Evaluate(skill, look, past, expression) is { } value && Within(value, condition, (double?)condition["period"]);
        }

        if (condition["range"] is { } range)
        {
            return Within(Mean(skill, look, condition["sensing"], range["measure"]).Value, range, (double?)condition["period"]);
        }

        var answers = condition["previous"] is { } earlier
            ? past.Looks.GetValueOrDefault((string)earlier)
            : look[(string)condition["sensing"]];
        var voted = answers?.Select(each => each.State).Reverse().MaxBy(state => answers.Count(each => each.State == state));
        return condition["states"] is null || Lists(condition["states"], voted);
    }

    private static double Wrap(double gap, double? period) =>
        period is { } turn ? gap - turn * Math.Floor(gap / turn + 0.5) : gap;

    /// <returns>Null if it is undefined.</returns>
    private static double? Evaluate(JsonNode skill, Dictionary<string, List<Answer>> look, Past past, JsonNode node)
    {
        if (node["op"] is null)
        {
            return node["behaviour"] is { } behaviour
                ? (double?)past.Moves.LastOrDefault(move => move.Name == (string)behaviour).Values?[(string)node["parameter"]]
                : (double?)node["number"]
                    ?? Mean(skill, node["previous"] is null ? look : past.Looks, node["sensing"], node["measure"]);
        }

        var first = Evaluate(skill, look, past, node["left"] ?? node["operand"]);
        var second = node["right"] is { } right ? Evaluate(skill, look, past, right) : 0;
        if (first is not { } a || second is not { } b)
        {
            return null;
        }

        var result = (string)node["op"] switch
        {
            "add" => a + b,
            "subtract" => a - b,
            "multiply" => a * b,
            "divide" => a / b,
            "min" => a < b ? a : b,
            "max" => a > b ? a : b,
            "negate" => -a,
            "abs" => Math.Abs(a),
            "sign" => Math.Sign(a),
            "sqrt" => Math.Sqrt(a),
            "exp" => Math.Exp(a),
            "log" => Math.Log(a),
            "sin" => Math.Sin(a),
            "cos" => Math.Cos(a),
            "wrap" => Wrap(a, (double)node["period"]),
            var other => throw new FormatException(other),
        };
        return double.IsFinite(result) ? result : null;
    }

    private static double? Value(JsonNode skill, Dictionary<string, List<Answer>> look, Past past, JsonNode formula)
    {
        double Term(JsonNode term) => (double)term["gain"]
            * Wrap(Mean(skill, look, term["sensing"], term["measure"]).Value - (double)term["origin"], (double?)term["period"]);
        var value = formula["value"] is { } expression
            ? Evaluate(skill, look, past, expression)
            : (double)formula["offset"] + Items(formula["terms"]).Sum(Term);
        return value is { } number && double.IsFinite(number) ? Limited(number, formula) : null;
    }

    private static JsonObject Values(JsonNode skill, Dictionary<string, List<Answer>> look, Past past, JsonNode formulas) =>
        new((formulas?.AsObject() ?? []).Select(each =>
            KeyValuePair.Create<string, JsonNode>(each.Key, Value(skill, look, past, each.Value))));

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
            StopUnless(
                name is null or "void" || Perform(Named(document["skills"], name), each => Chosen(each, values), called: true));
            return;
        }

        var sent = new JsonObject();
        foreach (var parameter in Items(behaviour["parameters"]))
        {
            if (parameter["motion"] is null)
            {
                sent[(string)parameter["name"]] = Sent(parameter, Chosen(parameter, values));
            }
            else
            {
                host.Give((string)parameter["name"], Chosen(parameter, values));
            }
        }

        sinceLastMove.Clear();
        StopUnless(host.Behave((string)behaviour["name"], ExportHost.Merge(behaviour["args"]?.ToJsonString(), sent)));
        holding = (bool)behaviour["grasps"] || (holding && name is not null);
    }

    /// <summary>Each sensing action's answers in the latest look that read it, and the moves. A try has no name.</summary>
    private sealed class Past
    {
        public Dictionary<string, List<Answer>> Looks { get; } = [];

        public List<(string Name, JsonObject Values)> Moves { get; } = [];
    }

    private sealed record Answer(string State, IReadOnlyDictionary<string, double?> Numbers, bool IsWild = false);
}
