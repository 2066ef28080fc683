namespace Knack.Learning.Guided.Model;

/// <summary>The functions of one number or named state that a law can use.</summary>
internal enum Form
{
    /// <summary>(x − origin) / unit.</summary>
    Value,

    /// <summary>The sine, with the unit as the whole turn.</summary>
    Sine,

    /// <summary>The cosine, with the unit as the whole turn.</summary>
    Cosine,

    /// <summary>|x| / unit, for a move that acts otherwise in one direction.</summary>
    Size,

    /// <summary>The sign of x, for backlash.</summary>
    Sign,

    /// <summary>exp(x) / unit, which is the value of a parameter on a logarithmic scale.</summary>
    Exponential,

    /// <summary>1 in the state or for the choice whose index is the origin, and otherwise 0.</summary>
    State,
}

/// <summary>A function of a variable or, counted on from those, of a parameter. It is about ±1 over the range.</summary>
internal readonly record struct Factor(int Dimension, Form Form, double Origin = 0, double Unit = 1)
{
    /// <summary>What it takes in place of the dimension's own value, if anything.</summary>
    public Recall? Recall { get; init; }

    /// <summary>What is not known counts as nothing.</summary>
    public double Of(Situation at, double[] parameters)
    {
        double x = Recall?.Of(at) ?? InWindow.Value(Dimension, at.Values, parameters);
        return double.IsNaN(x) ? 0 : Form switch
        {
            Form.Value => (x - Origin) / Unit,
            Form.Sine => Math.Sin(Math.Tau * x / Unit),
            Form.Cosine => Math.Cos(Math.Tau * x / Unit),
            Form.Size => Math.Abs(x) / Unit,
            Form.Sign => Math.Sign(x),
            Form.Exponential => Math.Exp(x) / Unit,
            _ => x == Origin ? 1 : 0,
        };
    }
}

/// <summary>What one term of a law multiplies: a product of factors. With none it is the constant 1.</summary>
internal sealed record Feature(params Factor[] Factors)
{
    public static Feature Constant { get; } = new();

    public Feature Times(Factor factor) =>
        new([.. Factors.Append(factor).OrderByDescending(each => (each.Dimension, each.Form, each.Origin))]);

    public double Of(Situation at, double[] parameters)
    {
        double product = 1;
        foreach (Factor factor in Factors)
        {
            product *= factor.Of(at, parameters);
        }

        return product;
    }

    public bool Equals(Feature? other) => other is not null && Factors.AsSpan().SequenceEqual(other.Factors);

    public override int GetHashCode() => Factors.Aggregate(0, HashCode.Combine);
}
