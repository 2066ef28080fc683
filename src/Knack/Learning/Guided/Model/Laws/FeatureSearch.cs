using System.Numerics.Tensors;
using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// The features that a behaviour's laws may have, with their values in each use. Laws grow as in MARS (Friedman, 1991): a new
/// feature is a factor times another factor, or times a feature that the law has already.
/// </summary>
internal sealed class FeatureSearch
{
    private const int MostFactors = 3;

    /// <summary>A feature is of no use if the others explain all but this share of it.</summary>
    private const double Redundant = 1e-6;

    private readonly Use[] uses;
    private readonly Factor[] ofParameters;
    private readonly Factor[] factors;
    private readonly Dictionary<Feature, double[]> columns = [];

    public FeatureSearch(Use[] uses, Vocabulary words, Scale[] scales, int action, int variable)
    {
        IReadOnlyList<Dial> declared = words.ParametersOf(action);
        this.uses = uses;
        double[] turns = [.. words.Numbers.Select(v => scales[v].Period).OfType<double>().Distinct()];
        ofParameters = [.. declared.SelectMany((each, index) => FactorsOf(each, words.Variables.Length + index, turns))];
        factors =
        [
            .. ofParameters,
            .. words.Variables.SelectMany((each, v) => FactorsOf(each, v, scales[v])),
            .. from recall in Recall.All(words, action, variable)
               select new Factor(variable, Form.Value, Unit: recall.Unit(scales)) { Recall = recall },
        ];
        Plain = [Feature.Constant, .. ofParameters.Where(each => each.Form == Form.Value).Select(each => new Feature(each))];
    }

    /// <summary>The constant and each parameter, which most laws have.</summary>
    public Feature[] Plain { get; }

    /// <summary>In nats, what it takes to single a feature out from all that were on offer.</summary>
    public double CostOf(Feature feature) => feature.Factors.Count(factor => !Plain.Contains(new(factor))) switch
    {
        0 => Math.Max(0, feature.Factors.Length - 1) * Math.Log(1 + factors.Length),
        int further => further * Math.Log(factors.Length * Plain.Length),
    };

    /// <summary>A feature's value in each use.</summary>
    public double[] Column(Feature feature)
    {
        if (columns.TryGetValue(feature, out double[]? known))
        {
            return known;
        }

        double[] column = new double[uses.Length];
        if (feature.Factors.Length > 1)
        {
            TensorPrimitives.Multiply<double>(Column(new(feature.Factors[0])), Column(new(feature.Factors[1..])), column);
        }
        else
        {
            column = [.. uses.Select(use => feature.Of(use.Before, use.Parameters))];
        }

        return columns[feature] = column;
    }

    /// <summary>The further features, those first that would take the most off a weighted sum of squared residuals.</summary>
    public IEnumerable<Feature> Promising(Feature[] present, double[] residuals, double[] weights)
    {
        double[] roots = [.. weights.Select(Math.Sqrt)];
        List<double[]> basis = [];
        foreach (Feature feature in present)
        {
            if (NewDirection(Column(feature), roots, basis) is { } direction)
            {
                basis.Add(direction);
            }
        }

        double[] left = NewDirection(residuals, roots, basis) ?? new double[uses.Length];
        double sound = weights.Count(weight => weight > 0);
        double Evidence(Feature feature)
        {
            double explained = NewDirection(Column(feature), roots, basis) is { } direction
                ? Math.Pow(Sums.OfProducts(direction, left), 2)
                : 0;
            return -sound / 2 * Math.Log(1 - explained + Redundant) - CostOf(feature);
        }

        return Further(present).OrderByDescending(Evidence);
    }

    private static IEnumerable<Factor> FactorsOf(Dial parameter, int dimension, double[] turns) => parameter.Declared switch
    {
        { Choices: { } choices } => choices.Select((_, place) => new Factor(dimension, Form.State, place)),
        { IsLogarithmic: true } declared =>
        [
            new(dimension, Form.Value, parameter.Neutral, (parameter.Max - parameter.Min) / 2),
            new(dimension, Form.Exponential, Unit: declared.Max),
        ],
        _ => FactorsOfNumber(parameter, dimension, turns),
    };

    private static IEnumerable<Factor> FactorsOfNumber(Dial parameter, int dimension, double[] turns)
    {
        double half = (parameter.Max - parameter.Min) / 2;
        yield return new(dimension, Form.Value, parameter.Neutral, half);
        if (parameter.IsSigned)
        {
            yield return new(dimension, Form.Size, Unit: half);
            yield return new(dimension, Form.Sign);
        }

        // A parameter whose range is of the order of an angle's turn may be an angle itself.
        foreach (double turn in turns.Where(turn => half > turn / 8 && half <= turn))
        {
            yield return new(dimension, Form.Sine, Unit: turn);
            yield return new(dimension, Form.Cosine, Unit: turn);
        }
    }

    private static IEnumerable<Factor> FactorsOf(Variable variable, int v, Scale scale)
    {
        if (variable.States is { } states)
        {
            return states.Select((_, state) => new Factor(v, Form.State, state));
        }

        return scale.Period is { } turn
            ? [new(v, Form.Sine, Unit: turn), new(v, Form.Cosine, Unit: turn)]
            : [new(v, Form.Value, scale.Middle, scale.Span / 2)];
    }

    /// <summary>
    /// Gram-Schmidt: the unit vector of what the basis leaves of a weighted column, or null if it leaves nothing.
    /// </summary>
    private static double[]? NewDirection(double[] column, double[] roots, List<double[]> basis)
    {
        double[] rest = new double[column.Length];
        TensorPrimitives.Multiply<double>(column, roots, rest);
        double whole = Sums.OfSquares(rest);
        foreach (double[] direction in basis)
        {
            TensorPrimitives.MultiplyAdd<double>(direction, -Sums.OfProducts(direction, rest), rest, rest);
        }

        double left = Sums.OfSquares(rest);
        if (left <= Redundant * whole)
        {
            return null;
        }

        TensorPrimitives.Divide<double>(rest, Math.Sqrt(left), rest);
        return rest;
    }

    private IEnumerable<Feature> Further(Feature[] present)
    {
        IEnumerable<Feature> stems = present.Where(feature => feature.Factors.Length < MostFactors)
            .Union([Feature.Constant, .. ofParameters.Select(factor => new Feature(factor))]);
        return stems.SelectMany(_ => factors, (stem, factor) => stem.Times(factor)).Append(Feature.Constant).Except(present);
    }
}
