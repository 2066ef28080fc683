namespace Knack.Policies;

/// <summary>A step of a rule, or its try of the basic behaviour, compiled against a <see cref="Layout"/>.</summary>
internal sealed class BoundCall
{
    private readonly Formula[] formulas;
    private readonly Func<RunMemory, double>[] expressions;

    /// <summary>The values, if they are all constants and defined.</summary>
    private readonly double[]? constants;

    private BoundCall(string name, IReadOnlyDictionary<string, Formula>? parameters, Layout layout)
    {
        Name = name;
        HasParameters = parameters is not null;
        ParameterNames = parameters is null ? [] : [.. parameters.Keys];
        formulas = parameters is null ? [] : [.. parameters.Values];
        expressions = Array.ConvertAll(formulas, formula => layout.Compile(formula.Value));
        if (Array.TrueForAll(formulas, formula => formula.Value is Constant constant && double.IsFinite(constant.Value)))
        {
            constants = Array.ConvertAll(formulas, formula => Meaning.Limit(((Constant)formula.Value).Value, formula));
        }
    }

    /// <summary>The behaviour or skill. It is empty for the basic behaviour.</summary>
    public string Name { get; }

    public bool IsBasic { get; private init; }

    /// <summary>Whether the rule has a list of parameters for it, which may be empty.</summary>
    public bool HasParameters { get; }

    public string[] ParameterNames { get; }

    /// <summary>Free for whoever carries out instructions, to keep its own look-up of the behaviour.</summary>
    public object? Tag { get; set; }

    public static BoundCall Step(Call call, Layout layout) => new(call.Name, call.Parameters, layout);

    public static BoundCall Basic(Rule rule, Layout layout) => new("", rule.Basic, layout) { IsBasic = true };

    public bool IsDefined(RunMemory memory)
    {
        if (constants is not null)
        {
            return true;
        }

        foreach (Func<RunMemory, double> expression in expressions)
        {
            if (!double.IsFinite(expression(memory)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The values in the order of <see cref="ParameterNames"/>. The array may be shared, so do not change it.</summary>
    public double[] Values(RunMemory memory)
    {
        if (constants is not null)
        {
            return constants;
        }

        double[] values = new double[formulas.Length];
        for (int place = 0; place < values.Length; place++)
        {
            values[place] = Meaning.Limit(expressions[place](memory), formulas[place]);
        }

        return values;
    }
}
