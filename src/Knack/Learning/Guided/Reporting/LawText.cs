using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Reporting;

/// <summary>A law in words, such as "moves yaw by 0.9 × degrees".</summary>
internal static class LawText
{
    /// <summary>Beside other terms, a constant below this share of the number's range is left out.</summary>
    private const double Negligible = 0.005;

    public static string Of(WorldModel model, int action, Law law)
    {
        string name = model.Words.NameOfDimension(law.Variable);
        double constant = 0;
        List<(double Coefficient, string? Name)> terms = law.Keep < 0 ? [(-1, name)] : [];
        foreach ((Feature feature, double coefficient) in law.Features.Zip(law.Coefficients))
        {
            double gain = feature.Factors.Where(factor => factor.Form is Form.Value or Form.Size or Form.Exponential)
                .Aggregate(coefficient, (scaled, factor) => scaled / factor.Unit);
            if (feature.Factors is [])
            {
                constant += gain;
            }
            else if (feature.Factors is [{ Form: Form.Value, Recall: null } only])
            {
                constant -= gain * only.Origin;
                terms.Add((Short(gain), NameOf(model.Words, action, only.Dimension)));
            }
            else
            {
                terms.Add((Short(gain), string.Join(" × ", feature.Factors.Select(each => Of(model.Words, action, each)))));
            }
        }

        constant = law.Scale.Wrap(constant);
        bool isNegligible = terms.Count > 0 && Math.Abs(constant) < Negligible * law.Scale.Span;
        string sum = PolicyText.Sum([(isNegligible ? 0 : Short(constant), null), .. terms]);
        string verb = law.Keep switch
        {
            1 => $"moves {name} by",
            0 => $"sets {name} to",
            _ => $"mirrors {name} to",
        };
        double[] stops = Array.FindAll([law.Stops.Min, law.Stops.Max], double.IsFinite);
        string roughly = model[action].Precedents.Carries[law.Variable] is { OfAll: true } ? "roughly " : "";
        string places = string.Join(" or ", stops.Select(each => PolicyText.Number(Short(each))));
        string until = stops.Length == 0 ? "" : $" up to a stop at {places}";
        return $"{verb} {roughly}{sum}{until}";
    }

    /// <summary>The name of a variable or, counted on from those, of an action's parameter.</summary>
    public static string NameOf(Vocabulary words, int action, int dimension) => dimension < words.Variables.Length
        ? words.NameOfDimension(dimension)
        : words.ParametersOf(action)[dimension - words.Variables.Length].NameOfPosition;

    /// <summary>What stands between a named variable and its state.</summary>
    public static string Verb(Vocabulary words, int v) => words.IsArgument(v) ? "is" : "reads";

    /// <summary>Rounds to three significant digits.</summary>
    public static double Short(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 2);
        return Math.Round(value / unit) * unit;
    }

    private static string Of(Vocabulary words, int action, Factor factor)
    {
        string name = NameOf(words, action, factor.Dimension);
        Dial Parameter() => words.ParametersOf(action)[factor.Dimension - words.Variables.Length];
        return factor.Form switch
        {
            _ when factor.Recall is { } recall => $"({PolicyText.Of(new Formula(recall.Written(words), 0, 1))})",
            Form.Value when factor.Origin == 0 => name,
            Form.Value => $"({PolicyText.Sum([(1, name), (-Short(factor.Origin), null)])})",
            Form.Sine => $"sin({name})",
            Form.Cosine => $"cos({name})",
            Form.Size => $"abs({name})",
            Form.Sign => $"sign({name})",
            Form.Exponential => Parameter().Name,
            _ when factor.Dimension >= words.Variables.Length => $"[{name} is {Parameter().TextAt(factor.Origin)}]",
            _ => $"[{name} {Verb(words, factor.Dimension)} {words.Variables[factor.Dimension].States![(int)factor.Origin]}]",
        };
    }
}
