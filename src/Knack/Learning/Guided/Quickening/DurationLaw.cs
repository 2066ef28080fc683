using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Quickening;

/// <summary>
/// How long an action takes, given the values of its parameters. It is the shortest sum of terms that explains its uses. A term
/// is a value, its size, its reciprocal as for a speed, a choice, or a size over another value as for a distance and a speed.
/// </summary>
internal sealed class DurationLaw
{
    private const int MostTerms = 4;

    /// <summary>In nats, what a term has to gain.</summary>
    private const double CostOfTerm = 6;

    /// <summary>No duration is taken to be known better than to this share of the mean, and so many seconds.</summary>
    private const double LeastShare = 0.01, LeastSeconds = 0.01;

    private readonly (double[] Values, double Seconds)[] uses;
    private readonly double leastError;
    private readonly Fit fit;

    /// <param name="parameters">The action's parameters.</param>
    /// <param name="uses">For each use, the values that were sent and the seconds that it took.</param>
    public DurationLaw(IReadOnlyList<Parameter> parameters, IEnumerable<(double[] Values, double Seconds)> uses)
    {
        this.uses = [.. uses];
        leastError = LeastSeconds + LeastShare * this.uses.Select(use => use.Seconds).DefaultIfEmpty().Average();
        Term[] candidates = [.. TermsOf(parameters)];
        fit = Solve([_ => 1]);
        while (fit.Terms.Length <= MostTerms && WithAnother(fit, candidates) is { } better)
        {
            fit = better;
        }
    }

    private delegate double Term(double[] values);

    public double Seconds(double[] values)
    {
        double sum = 0;
        for (int place = 0; place < fit.Terms.Length; place++)
        {
            sum += fit.Coefficients[place] * fit.Terms[place](values);
        }

        return Math.Max(0, sum);
    }

    /// <summary>Reciprocals come first. Two values fit any term alike, and a speed is the likeliest thing to take time.</summary>
    private static IEnumerable<Term> TermsOf(IReadOnlyList<Parameter> parameters)
    {
        int[] numbers = [.. Enumerable.Range(0, parameters.Count).Where(p => parameters[p].Choices is null)];
        int[] positive = Array.FindAll(numbers, p => parameters[p].Min > 0);
        return
        [
            .. positive.Select(Term (p) => values => 1 / values[p]),
            .. numbers.Select(Term (p) => values => values[p]),
            .. numbers.Except(positive).Select(Term (p) => values => Math.Abs(values[p])),
            .. from size in numbers
               from speed in positive
               where size != speed
               select (Term)(values => Math.Abs(values[size]) / values[speed]),
            .. from p in Enumerable.Range(0, parameters.Count)
               from choice in Enumerable.Range(0, parameters[p].Choices?.Count ?? 0)
               select (Term)(values => values[p] == choice ? 1 : 0),
        ];
    }

    private Fit? WithAnother(Fit present, Term[] candidates)
    {
        Fit? best = candidates.Except(present.Terms).Select(term => Solve([.. present.Terms, term])).MinBy(each => each.Error);
        bool pays = best is not null && uses.Length * Math.Log(present.Error / best.Error) > CostOfTerm;
        return pays && uses.Length > best!.Terms.Length ? best : null;
    }

    private Fit Solve(Term[] terms)
    {
        double[] units = [.. terms.Select(term => uses.Select(use => Math.Abs(term(use.Values))).Append(1e-30).Max())];
        LeastSquares squares = new(terms.Length);
        foreach ((double[] values, double seconds) in uses)
        {
            squares.Add([.. terms.Zip(units, (term, unit) => term(values) / unit)], seconds, weight: 1);
        }

        (double[] solution, double sumOfSquares) = squares.Solve();
        double error = Math.Sqrt(Math.Max(0, sumOfSquares) / Math.Max(1, uses.Length));
        return new(terms, [.. solution.Zip(units, (gain, unit) => gain / unit)], Math.Max(error, leastError));
    }

    private sealed record Fit(Term[] Terms, double[] Coefficients, double Error);
}
