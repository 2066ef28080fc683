using Knack.Learning.Tests.Rules;
using Knack.Policies;

namespace Knack.Learning.Tests.Export;

/// <summary>Draws skills with arguments, whose behaviours have every kind of parameter and a varied motion.</summary>
internal sealed class ArgumentSamples(Random random)
{
    /// <summary>Some names are no ports, and some are those of a tree's own entries.</summary>
    private static readonly Parameter[] Arguments =
    [
        new("slot", 0, 200),
        new("gap", -0.3, 1.05) { Step = 0.1 },
        new("value", 1, 9) { Step = 2, Taught = 7 },
        new("2 {odd}", 0.01, 100) { IsLogarithmic = true },
        Parameter.OfChoices("tool", ["soft", "hard", "a;b \"c\"", "is"]),
        Parameter.OfChoices("name", ["1", "1.5", "2"]),
    ];

    private static readonly double[] Times = [.. Enumerable.Range(0, 21).Select(k => k / 20.0)];

    private static readonly MovementPrimitive Line = MovementPrimitive.Teach(
        [new(["x"], Times, Times.Select(time => new[] { Ease(time) }))]);

    private static readonly Behaviour Tap = new("tap")
    {
        Parameters =
        [
            new("count", 1, 6) { Step = 1 },
            new("depth", -0.35, 0.8) { Step = 0.15 },
            new("stiffness", 1, 1e4) { IsLogarithmic = true },
            Parameter.OfChoices("tip", ["soft", "hard", "01"]),
        ],
    };

    private static readonly Behaviour Press = new("press")
    {
        Parameters = [new("fine", 1e-8, 1e-6) { Step = 3e-8 }, Parameter.OfChoices("gear", ["4", "2.5"])],
    };

    private static readonly Behaviour Place =
        new Behaviour("place") { Parameters = [Parameter.OfChoices("open", ["true", "false"])] }
        .Varying(Line, new("goal_x", -0.5, 0.5), new("duration", 0.5, 2) { Step = 0.25 });

    public static Behaviour[] Behaviours { get; } = [Tap, Press, Place, new("centre")];

    /// <summary>Up to three skills that call each other.</summary>
    public List<(Skill Skill, RulePolicy Policy)> Skills()
    {
        var skills = new List<(Skill Skill, RulePolicy Policy)>();
        foreach (var name in ((string[])["inner", "a b", "top"]).Take(random.Next(1, 4)))
        {
            var called = skills.Select(each => new Behaviour(each.Skill.Name) { Parameters = each.Skill.AsParameters }).ToList();
            Behaviour[] callable = [.. Behaviours, .. called, .. called];
            var skill = new Skill(name, Any(Behaviour.Void, Tap with { Name = "finish" }, Place), "done")
            {
                Arguments = [.. Arguments.Where(_ => random.Next(5) < 2)],
                Behaviours = [.. callable.Select(each => each.Name).Distinct()],
                MaxReadings = Any(3, 12),
                MaxTries = Any(1, 2, 3),
            };
            skills.Add((skill, PolicyOf(skill, callable)));
        }

        return skills;
    }

    /// <summary>Values that a skill takes. Some are at the ends of their ranges, and some a rounding error from a step.</summary>
    public Dictionary<string, object> ValuesFor(Skill skill) => skill.Arguments.ToDictionary(each => each.Name, object (each) =>
    {
        var inside = each.Step is { } step
            ? each.Min + step * random.Next(5)
            : double.Lerp(each.Min, each.Max, Math.Pow(random.NextDouble(), 4));
        return each.Choices is { } choices ? Any(choices) : Any(inside, inside, each.Min, each.Highest);
    });

    private static double Ease(double share) => (1 - Math.Cos(Math.PI * share)) / 2;

    private T Any<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private T[] Some<T>(int most, Func<T> make) => [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => make())];

    private RulePolicy PolicyOf(Skill skill, Behaviour[] callable)
    {
        var sources = ArgumentSource.ProfilesOf(skill).Select(each =>
            new SensingAction(each.Name) { Measures = each.Measures, Reports = each.Measures is null ? each.States : null });
        var draw = new RandomExpressions(random, [.. RuleSamples.Sensing, .. sources, .. sources], callable)
        {
            Functions = RandomExpressions.Scriptable,
        };
        Rule RuleFor(Condition[] when)
        {
            var steps = Some(3, () => Any(callable));
            return new(when, [.. steps.Select(each => new Call(each.Name, Formulas(each, draw)))])
            {
                LookAgainAfter = steps.Length == 0 || random.Next(3) > 0 ? null : 1 + random.Next(steps.Length),
                Basic = Formulas(skill.Basic, draw),
            };
        }

        Condition When() => random.Next(3) == 0 ? draw.State() : draw.Condition();
        return new([.. Some(3, () => RuleFor([When(), .. Some(1, When)])), RuleFor([])], skill.MaxReadings, skill.MaxTries);
    }

    private Dictionary<string, Formula> Formulas(Behaviour behaviour, RandomExpressions draw) =>
        behaviour.Parameters.Count == 0
            ? null
            : behaviour.Parameters.ToDictionary(each => each.Name, each => FormulaFor(each, draw));

    private Formula FormulaFor(Parameter parameter, RandomExpressions draw)
    {
        double Inside(double from, double to) =>
            double.Lerp(parameter.Min, parameter.Max, double.Lerp(from, to, random.NextDouble()));
        if (parameter.Choices is not null || random.Next(3) == 0)
        {
            return Formula.Constant(Inside(0, 1), parameter);
        }

        var read = draw.Measured();
        var sum = LinearForm.Build(parameter.Min, [new(read.Sensing, read.Measure, Any(0.5, 0.01, 1) * parameter.Max, 0)]);
        var value = Any(sum, sum, read, draw.Expression(2) + read);
        return random.Next(2) == 0
            ? Formula.Within(value, parameter.Min, parameter.Max, parameter)
            : Formula.Within(value, Inside(0, 0.4), Inside(0.6, 1), parameter);
    }
}
