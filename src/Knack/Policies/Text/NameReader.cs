using Knack.Common;
using Knack.Skills;

namespace Knack.Policies;

/// <summary>Reads names from a line of rules, and finds what they stand for.</summary>
internal sealed class NameReader(LineReader line, RuleNames names)
{
    public SensingProfile Sensing() => SensingOf(line.Name("a sensing action"));

    public Behaviour Behaviour() => BehaviourOf(line.Name("a behaviour"));

    public Behaviour BehaviourOf(Token name) => names.BehaviourNamed(name.Text)
        ?? throw Barred(name, names.BarredBehaviours)
        ?? line.Unknown(name, "behaviour that this skill prepares with", names.Behaviours.Select(each => each.Name));

    public Parameter ParameterOf(Behaviour behaviour, Token name) =>
        behaviour.Parameters.FirstOrDefault(each => each.Name == name.Text)
        ?? throw line.Unknown(name, $"parameter of '{behaviour.Name}'", behaviour.Parameters.Select(each => each.Name));

    public string State(SensingProfile sensing)
    {
        Token name = line.Name("a state");
        string sort = sensing.IsArgument ? "choice" : "state";
        return sensing.States.Contains(name.Text)
            ? name.Text
            : throw line.Unknown(name, $"{sort} of '{ArgumentSource.NameOf(sensing.Name)}'", sensing.States);
    }

    /// <summary>Reads a choice by its name. One that is a number may stand without quotes.</summary>
    public double PlaceOfChoice(Parameter parameter)
    {
        Token first = line.Next;
        ArgumentValue choice = line.SeesNumber() ? new(line.Number()) : new(line.Name("a choice").Text);
        return SkillArguments.ValueOf(parameter, choice)
            ?? throw line.Unknown(first with { Text = choice.ToString() }, $"choice of '{parameter.Name}'", parameter.Choices!);
    }

    /// <summary>Reads "x", "camera.x" or "previous x".</summary>
    public Measured Measure()
    {
        bool isPrevious = line.Takes(Notation.Previous);
        Token first = line.Name("a number, a measure or a bracket");
        Measured measured = line.Takes(".") ? MeasureOf(SensingOf(first)) : OnlyMeasure(first);
        return measured with { IsPrevious = isPrevious };
    }

    private SensingProfile SensingOf(Token name) => names.SensingNamed(name.Text)
        ?? throw Barred(name, names.BarredSensing)
        ?? line.Unknown(name, "sensing action of this skill", names.Sensing.Select(each => ArgumentSource.NameOf(each.Name)));

    private InputException? Barred(Token name, IReadOnlyDictionary<string, string> causes) =>
        causes.GetValueOrDefault(name.Text) is { } cause ? line.Fault(name, cause) : null;

    private Measured MeasureOf(SensingProfile sensing)
    {
        Token name = line.Name("a measure");
        List<string> known = [.. (sensing.Measures ?? []).Select(each => each.Name)];
        return known.Contains(name.Text)
            ? new(sensing.Name, name.Text)
            : throw line.Unknown(name, $"measure of '{sensing.Name}'", known);
    }

    private Measured OnlyMeasure(Token name)
    {
        IReadOnlyList<SensingProfile> giving = names.Giving(name.Text);
        if (giving.Count > 1)
        {
            string owners = Words.List([.. giving.Select(each => each.Name)]);
            throw line.Fault(name, $"'{name.Text}' is a measure of {owners}. Say which, as in {giving[0].Name}.{name.Text}.");
        }

        if (giving is [SensingProfile only])
        {
            return new(only.Name, name.Text);
        }

        bool isSubtraction = names.Giving(name.Text.Split('-')[0]).Count > 0;
        throw isSubtraction
            ? line.Fault(name, $"{LineReader.Quote(name.Text)} is no measure. To subtract, put spaces round the minus.")
            : line.Unknown(name, "measure", names.Measures);
    }
}
