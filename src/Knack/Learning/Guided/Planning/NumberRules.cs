using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Distributions;

namespace Knack.Learning.Guided.Planning;

/// <summary>
/// Finds a short list of rules over numbers. It scatters points over the starts and around the goal. For the point that the rules
/// serve worst it plans a route, and adds that as a rule on the box in which it gains most, until no rule gains enough.
/// </summary>
internal sealed class NumberRules
{
    private const int StartPoints = 150, GoalPoints = 90, MostSeeds = 26, MostIdleSeeds = 5;

    /// <summary>How far the points around the goal reach, in half-widths.</summary>
    private const double GoalReach = 1.7;

    private readonly WorldModel model;
    private readonly bool looksAgain;
    private readonly SeededRandom random = new(0);
    private readonly int[] readable;
    private readonly Region[] aims;
    private readonly Situation[] points;
    private readonly double weight;
    private readonly List<Option> options = [];
    private readonly List<(Box Box, Option Option)> rules = [];

    /// <param name="model">The model.</param>
    /// <param name="cases">The named states that the rules are for.</param>
    /// <param name="sensors">The sensing actions whose measures may be used.</param>
    /// <param name="looksAgain">Whether a later look mends slips and faults.</param>
    public NumberRules(WorldModel model, List<Case> cases, int[] sensors, bool looksAgain)
    {
        (this.model, this.looksAgain, weight) = (model, looksAgain, cases.Sum(each => each.Weight));
        readable = [.. model.Relevance.Numbers.Where(v => sensors.Contains(model.Words.Variables[v].Sensors[0]))];
        aims = [.. Steering.Aims(model, cases.MaxBy(each => each.Weight).Situation)];
        Dictionary<int, Scale> ranges = readable.ToDictionary(v => v, RangeInUse);
        points = [.. Enumerable.Range(0, StartPoints + GoalPoints).Select(index =>
        {
            Situation at = StartCases.WithNumbers(model, StartCases.Draw(cases, random).Situation, random);
            at = index % 2 == 0 ? at : readable.Aggregate(at, (spread, v) => spread.With(v, ranges[v].Draw(random)));
            return index < StartPoints ? at
                : Near(at, aims[index % aims.Length], () => GoalReach * (2 * random.NextDouble() - 1));
        })];
    }

    /// <summary>The rules, and Σ weight × value.</summary>
    public (List<Rule> Rules, double Value) Find()
    {
        Option decline = new(null, [], [.. points.Select(_ => Settings.WorthTrying)]);
        HashSet<int> seeded = [];
        options.Add(decline);
        double[] values = decline.Values;
        for (int idle = 0; seeded.Count < MostSeeds && idle < MostIdleSeeds;)
        {
            // The first seed lies in the goal, for the rule that just tries. That is on offer even if a move would do better.
            int seed = seeded.Count == 0
                ? Enumerable.Range(0, points.Length).MaxBy(i => Steering.Try(model, points[i]).Chance)
                : Enumerable.Range(0, points.Length).Except(seeded).MinBy(i => values[i]);
            seeded.Add(seed);
            Node node = new SituationGraph(model, looksAgain).At(points[seed]);
            Edge[] route = [.. node.Route()];
            Option[] found = [.. OptionsFor(points[seed], node, route),
                .. seeded.Count == 1 && route.Length > 0 ? OptionsFor(points[seed], node, []) : []];
            double gain = found.Select(option => option.Values.Zip(values, (own, old) => Math.Max(0, own - old)).Average())
                .DefaultIfEmpty().Max();
            options.AddRange(found);
            values = [.. values.Select((value, i) => found.Select(option => option.Values[i]).Append(value).Max())];
            idle = gain > Settings.ActionCost / 2 ? 0 : idle + 1;
        }

        options.AddRange(aims.Select(aim => Near(points[0], aim, () => 0)).SelectMany(UnfeltFinish).ToList());
        values = Assemble();
        return ([.. rules.Select(ToRule)], weight * values.Take(StartPoints).Average());
    }

    private static Situation Near(Situation at, Region aim, Func<double> offset) => aim.Literals.OfType<InWindow>()
        .Where(window => window.Dimension < at.Values.Length).OrderBy(window => window.Dimension)
        .Aggregate(at, (moved, window) =>
            moved.With(window.Dimension, window.CentreAt(moved.Values, []) + offset() * window.HalfWidth));

    /// <summary>The range of a number between the starts and the successes. Experiments may have gone far beyond it.</summary>
    private Scale RangeInUse(int v) => Scale.Around(
        model.Starts.Concat(model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial.At))
            .Select(at => at.Values[v]).Where(double.IsFinite),
        model.Calibration.Scales[v].Period);

    /// <summary>
    /// The point's own route, with formulas around the point and, since those are often right everywhere, around the goal.
    /// </summary>
    private IEnumerable<Option> OptionsFor(Situation seed, Node node, Edge[] route)
    {
        Region? basicAim = (route.Length == 0 ? node : route[^1].Target).Try.Aim;
        int[] actions = [.. route.Select(edge => edge.Action), model.Words.Basic];
        Situation[] origins = route.LastOrDefault(edge => edge.Aim is not null)?.Aim is { } aim ? [Near(seed, aim, () => 0), seed]
            : [seed];
        return origins.Select(origin => Formulas.Linearise(model, origin, route, basicAim, readable))
            .Where(formulas => formulas.Any(each => each.Length > 0)
                || !options.Exists(option => option.Actions?.SequenceEqual(actions) == true))
            .Select(formulas =>
                new Option(actions, formulas, [.. points.Select((point, i) => Value(point, actions, formulas, i))]));
    }

    /// <summary>The route from the middle of an aim, if that still needs steps which no reading shows.</summary>
    private IEnumerable<Option> UnfeltFinish(Situation middle)
    {
        Node node = new SituationGraph(model, looksAgain).At(middle);
        Edge[] route = [.. node.Route()];
        return route.Length == 0 || route.Any(edge => model.Relevance.IsFelt(edge.Action)) ? [] : OptionsFor(middle, node, route);
    }

    /// <summary>Whether a look follows, because one of the steps before the basic behaviour shows in a reading.</summary>
    private bool IsChecked(int[] actions) => looksAgain && actions.SkipLast(1).Any(model.Relevance.IsFelt);

    /// <summary>The mean over no noise, one draw of it, and that draw's opposite.</summary>
    private double Value(Situation point, int[] actions, Formula[][] formulas, int index)
    {
        double[][] parameters =
            [.. formulas.Select(double[] (step) =>
                [.. step.Select(formula => formula.At(term => point.Values[VariableOf(term)]))])];
        double sum = 0;
        for (int sign = -1; sign <= 1; sign++)
        {
            random.Reseed(index);
            double Noise() => sign == 0 ? 0 : sign * Normal.Sample(random, 0, 1);
            (Situation at, double kept) =
                (readable.Aggregate(point, (real, v) => real.With(v, real.Values[v] + Noise() * model.Calibration.Noise[v])), 1);
            for (int step = 0; step < actions.Length - 1; step++)
            {
                (at, double takes, double slips, _) = model.Predict(at, actions[step], parameters[step], Noise);
                kept *= !looksAgain || !model.Relevance.IsFelt(actions[step]) ? takes * (1 - model.FaultRate)
                    : takes > 1 - Settings.Sure ? takes + slips * Settings.Sure
                    : takes;
            }

            sum += model.Words.Allows(actions[^1], at) ? kept * model.Goal.Chance(at, parameters[^1]) / 3 : 0;
        }

        // Where the policy looks again, a move also costs that look.
        return sum - Settings.ActionCost
            * (actions.SkipLast(1).Sum(action => model.Costs[action]) + (IsChecked(actions) ? 1 : 0));
    }

    private int VariableOf(Term term) => Array.Find(
        readable, v => model.Words.Variables[v].Measure!.Name == term.Measure
            && model.Words.Sensors[model.Words.Variables[v].Sensors[0]].Name == term.Sensing);

    /// <summary>
    /// Starts from the best single option, puts the rule that gains most on top, and in the end drops those that lost their use.
    /// </summary>
    private double[] Assemble()
    {
        Box everywhere = new(model.Calibration.Scales, readable);
        rules.Add((everywhere, options.MaxBy(option => option.Values.Sum())!));
        double least = points.Length * Settings.ActionCost / 3;
        while (rules.Count < MostSeeds && Values(rules) is var values
            && options.Select(option => (Gains: option.Values.Zip(values, (own, old) => own - old).ToArray(), option))
                .Where(each => each.Gains.Sum(gain => Math.Max(0, gain)) > least)
                .Select(each => (Found: everywhere.Grow(points, each.Gains), each.option)).DefaultIfEmpty()
                .MaxBy(each => each.Found.Gain) is var best
            && best.Found.Gain > least)
        {
            rules.Insert(0, (best.Found.Box, best.option));
        }

        // A policy that looks again ends only by a rule without a look, so that one need not win on its own merits.
        List<(Box, Option)> ready = looksAgain && options.Where(option => option.Actions is { } actions && !IsChecked(actions))
            .DistinctBy(option => string.Join(' ', option.Actions!)).MaxBy(option => option.Values.Max()) is { } tries
            ? [.. ReadyBoxes(everywhere, tries).Select(box => (box, tries))]
            : [];
        rules.InsertRange(0, ready);
        for (int i = rules.Count - 2; i >= ready.Count; i--)
        {
            if (Values([.. rules[..i], .. rules[(i + 1)..]]).Sum() > Values(rules).Sum() - least)
            {
                rules.RemoveAt(i);
            }
        }

        return Values(rules);
    }

    /// <summary>
    /// For each aim, where a try is nearly as good as one more correction would make it. The model doubts the edges that were
    /// never tried, so a strict bar would correct for ever. Nor can a correction mend an offset that is only noise.
    /// </summary>
    private IEnumerable<Box> ReadyBoxes(Box everywhere, Option tries)
    {
        (double corrected, double atBest) =
            (Values(rules).Skip(StartPoints).Order().ElementAt(GoalPoints * 3 / 4), tries.Values.Max());
        double bar = Math.Min(corrected, atBest) - Settings.MissChance;

        // In a named state that needs a move whatever the numbers, no try is good enough.
        bool hasNone = atBest < corrected - Settings.MissChance
            || !rules.Exists(rule => rule.Option.Actions is { } actions && IsChecked(actions));
        foreach (Region aim in hasNone ? [] : aims.Where(aim => points.Any(aim.IsForStatesOf)))
        {
            Situation[] near = [.. points.Concat(points).Select((point, i) =>
                Near(point, aim, () => GoalReach * (2 * random.NextDouble() - 1) * random.NextDouble()))];
            (Box box, double gain) = everywhere.Grow(
                [.. near, .. points], [.. near.Select((point, i) => Value(point, tries.Actions!, tries.Formulas, i) - bar),
                    .. tries.Values.Select(value => value - bar)]);
            if (gain > 0 && box.Conditions(model.Words).Any())
            {
                Situation centre = Near(new([.. points[0].Values.Select(_ => double.NaN)]), aim, () => 0);
                yield return box.Reaching(centre, v => Settings.Deviations * model.Calibration.Noise[v]);
            }
        }
    }

    private double[] Values(List<(Box Box, Option Option)> list) =>
        [.. points.Select((point, i) => list.Find(rule => rule.Box.Contains(point)).Option.Values[i])];

    private Rule ToRule((Box Box, Option Option) rule)
    {
        Dictionary<string, Formula>? Named(int action, int step) => model.Words.ParametersOf(action).Count == 0
            ? null
            : model.Words.ParametersOf(action).Zip(rule.Option.Formulas[step])
                .ToDictionary(each => each.First.Name, each => each.Second);
        Call CallOf(int action, int step) => Named(action, step) is { } parameters
            ? new(model.Words.NameOf(action), parameters)
            : Formulas.Fixed(model.Words, action);
        List<Condition> when = [.. rule.Box.Conditions(model.Words)];
        return rule.Option.Actions is not { } actions
            ? new(when, []) { Declines = true }
            : new(when, [.. actions.SkipLast(1).Select(CallOf)])
            {
                Basic = Named(actions[^1], actions.Length - 1),
            };
    }

    /// <summary>A route that ends with the basic behaviour, or null to decline, and its value at each point.</summary>
    private sealed record Option(int[]? Actions, Formula[][] Formulas, double[] Values);
}
