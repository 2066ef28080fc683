using System.Text.Json.Serialization;

namespace Knack.Policies;

/// <summary>What a policy does when its readings meet some conditions: a preparation, and then the basic behaviour.</summary>
/// <param name="When">The conditions, in the order in which they are looked at. All must hold.</param>
/// <param name="Steps">The behaviours and skills to run.</param>
internal sealed record Rule(IReadOnlyList<Condition> When, IReadOnlyList<Call> Steps)
{
    /// <summary>
    /// After so many steps the policy reads anew and chooses a rule again. If it cannot, it goes on with this one.
    /// </summary>
    public int? LookAgainAfter { get; init; }

    /// <summary>The parameters of the basic behaviour, by name.</summary>
    public IReadOnlyDictionary<string, Formula>? Basic { get; init; }

    /// <summary>Whether no way is known from here, so that nothing is moved.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Declines { get; init; }

    /// <summary>The formulas of its steps and then of the basic behaviour. Their measures are needed before it moves.</summary>
    public IEnumerable<Formula> Formulas() =>
        Steps.Select(step => step.Parameters).Append(Basic).SelectMany(each => each?.Values ?? []);

    /// <summary>The measures that its formulas use, of this look or an earlier one.</summary>
    public IEnumerable<Measured> FormulaMeasures() => Formulas().SelectMany(formula => formula.Value.Nodes().OfType<Measured>());

    /// <summary>The measures that its conditions and then its formulas use, of this look or an earlier one.</summary>
    public IEnumerable<Measured> Measures() => When.SelectMany(condition => condition.Measures()).Concat(FormulaMeasures());

    /// <summary>The expressions of its conditions and then of its formulas.</summary>
    public IEnumerable<Expression> Expressions() =>
        When.OfType<Between>().Select(range => range.Value).Concat(Formulas().Select(formula => formula.Value));

    /// <summary>Whether it uses a measure that has to be read, and so may be missing.</summary>
    public bool ReadsNumbers() => Measures().Any(each => !ArgumentSource.Is(each.Sensing));

    /// <summary>The sensing actions that its conditions and then its formulas use.</summary>
    public IEnumerable<string> SensingUsed() => SourcesUsed().Where(source => !ArgumentSource.Is(source));

    /// <summary>The same with the sources of arguments among them.</summary>
    public IEnumerable<string> SourcesUsed() =>
        When.SelectMany(condition => condition.SensingUsed()).Concat(FormulaMeasures().Select(each => each.Sensing));
}

/// <summary>A behaviour or skill, with a formula for each of its parameters.</summary>
internal sealed record Call(string Name, IReadOnlyDictionary<string, Formula>? Parameters = null);
