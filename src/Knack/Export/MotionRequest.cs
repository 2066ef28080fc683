using System.Globalization;
using Knack.Common;
using Knack.Hierarchy;
using Knack.Policies;
using Knack.Skills;

namespace Knack.Export;

/// <summary>Works out, without a robot, the request in which a skill's policy sends a taught motion.</summary>
internal sealed class MotionRequest
{
    private readonly ExecutableSkill top;
    private readonly string motion;
    private readonly IReadOnlyDictionary<string, string> given;

    /// <param name="top">The skill.</param>
    /// <param name="motion">The behaviour that has the motion.</param>
    /// <param name="given">The skill's arguments, and what every look reads: by measure or sensing action.</param>
    /// <exception cref="InputException">The policy never sends the motion, or the skill has no such names.</exception>
    public MotionRequest(ExecutableSkill top, string motion, IReadOnlyDictionary<string, string> given)
    {
        (this.top, this.motion, this.given) = (top, motion, given);
        Declared = top.WithCalled().Select(skill => SentBy(skill, motion)).FirstOrDefault(each => each is not null)
            ?? throw new InputException($"The policy of '{top.Skill.Name}' sends no taught motion '{motion}'.");
        List<string> known = [.. top.Skill.Arguments.Select(each => each.Name), .. top.WithCalled().SelectMany(Readable)];
        if (given.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            string advice = known.Count == 0 ? "It depends on nothing." : Spelling.Suggest(unknown, known.Distinct());
            throw new InputException($"'{top.Skill.Name}' has no argument or reading '{unknown}'. {advice}");
        }
    }

    /// <summary>The behaviour before any value is chosen.</summary>
    public Behaviour Declared { get; }

    /// <summary>The behaviour with the motion, if the skill sends that itself.</summary>
    public static Behaviour? SentBy(ExecutableSkill skill, string motion) =>
        skill.OwnBehaviours().Append(skill.Skill.Basic)
            .FirstOrDefault(each => each.Name == motion && each.Trajectory is not null);

    /// <summary>The values that vary the motion the first time that a run sends it. Prohibitions are left aside.</summary>
    /// <exception cref="InputException">They depend on something that is not given, or this run does not send it.</exception>
    public Dictionary<string, double> Values()
    {
        List<Dictionary<string, double>?> constants = [.. top.WithCalled().SelectMany(Uses)];
        if (constants is [{ } first, ..] && constants.TrueForAll(each => each?.SequenceEqual(first) == true))
        {
            return first;
        }

        return Follow(top, Arguments())
            ?? throw new InputException($"With these values, '{top.Skill.Name}' does not send '{motion}'.");
    }

    private static IEnumerable<string> Readable(ExecutableSkill skill) => skill.Policy.Sensing.SelectMany(sensing =>
        skill.ProfileOf(sensing).Measures?.SelectMany(each => new[] { each.Name, $"{sensing}.{each.Name}" }) ?? [sensing]);

    private static Dictionary<string, double> VariedValues(Behaviour behaviour, IReadOnlyDictionary<string, double>? chosen) =>
        (behaviour.Varied?.Parameters ?? []).ToDictionary(each => each.Name, each => each.ChosenFrom(chosen));

    /// <returns>Null if a value that varies the motion is no constant.</returns>
    private static Dictionary<string, double>? Constants(Behaviour behaviour, IReadOnlyDictionary<string, Formula>? formulas)
    {
        Dictionary<string, double> values = [];
        foreach ((string name, Formula formula) in formulas?.Where(each => behaviour.Varies(each.Key)) ?? [])
        {
            if (formula.Value is not Constant constant)
            {
                return null;
            }

            values[name] = Meaning.Limit(constant.Value, formula);
        }

        return VariedValues(behaviour, values);
    }

    /// <summary>The constants of each place in the rules that sends the motion.</summary>
    private IEnumerable<Dictionary<string, double>?> Uses(ExecutableSkill skill)
    {
        foreach (Rule rule in skill.Policy.Rules.Where(rule => !rule.Declines))
        {
            foreach (Call step in rule.Steps.Where(step => step.Name == motion && skill.Subskill(motion) is null))
            {
                yield return Constants(skill.Behaviour(motion), step.Parameters);
            }

            if (skill.Skill.Basic.Name == motion)
            {
                yield return Constants(skill.Skill.Basic, rule.Basic);
            }
        }
    }

    private IReadOnlyDictionary<string, ArgumentValue> Arguments()
    {
        Dictionary<string, double> values = [];
        foreach (Parameter argument in top.Skill.Arguments.Where(each => top.Policy.Arguments.Contains(each.Name)))
        {
            string text = given.GetValueOrDefault(argument.Name) ?? throw Missing([argument.Name]);
            values[argument.Name] = SkillArguments.ValueOf(argument, text)
                ?? throw new InputException($"'{argument.Name}' must be {SkillArguments.RangeOf(argument)}, but is '{text}'.");
        }

        return SkillArguments.Chosen(top.Skill, values);
    }

    /// <summary>Runs the policy up to its first try.</summary>
    private Dictionary<string, double>? Follow(ExecutableSkill skill, IReadOnlyDictionary<string, ArgumentValue> arguments)
    {
        RolloutInProgress run = new() { Arguments = arguments };
        foreach (Move move in new PolicyRun(skill.Policy, run, skill.ProfileOf).Moves())
        {
            switch (move.Kind)
            {
                case StepKind.Sense:
                    run.Reading = Read(skill.ProfileOf(move.Name), skill.Policy);
                    break;
                case StepKind.Basic:
                    return skill.Skill.Basic.Name == motion ? VariedValues(skill.Skill.Basic, move.Values) : null;
                case StepKind.Behave when skill.Subskill(move.Name) is { } called:
                    Skill callee = called.Skill with { Arguments = called.Skill.AsParameters };
                    IReadOnlyDictionary<string, ArgumentValue> chosen = SkillArguments.Chosen(callee, move.Values);
                    if (called.Started().Contains(motion) && Follow(called, chosen) is { } found)
                    {
                        return found;
                    }

                    break;
                case StepKind.Behave when move.Name == motion:
                    return VariedValues(skill.Behaviour(motion), move.Values);
            }
        }

        return null;
    }

    private Reading Read(SensingProfile sensing, RulePolicy policy)
    {
        if (sensing.Measures is null)
        {
            string state = given.GetValueOrDefault(sensing.Name) ?? throw Missing([sensing.Name]);
            return sensing.States.Contains(state)
                ? new(state)
                : throw new InputException(
                    $"'{state}' is no state of '{sensing.Name}'. {Spelling.Suggest(state, sensing.States)}");
        }

        Dictionary<string, double> numbers = sensing.Measures.ToDictionary(each => each.Name, each => Number(sensing, each.Name));
        List<string> missing = [.. numbers.Keys.Where(name => double.IsNaN(numbers[name]) && policy.Reads(sensing.Name, name))];
        return missing.Count == 0 ? new(SensingAction.AnyState) { Measures = numbers } : throw Missing(missing);
    }

    private double Number(SensingProfile sensing, string measure)
    {
        if ((given.GetValueOrDefault($"{sensing.Name}.{measure}") ?? given.GetValueOrDefault(measure)) is not { } text)
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException($"'{measure}' is a number, such as 0.25, and not '{text}'.");
    }

    private InputException Missing(List<string> names) => new(
        $"The path that '{top.Skill.Name}' sends depends on {Words.List(names)}. "
        + $"Add{string.Concat(names.Select(name => $" --with {name}=VALUE"))}, or pass --taught for the taught motion.");
}
