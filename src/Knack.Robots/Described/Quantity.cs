namespace Knack.Robots;

/// <summary>A formula of a described world: a sum of terms, each a gain times any names and divided by others.</summary>
internal sealed record Quantity(IReadOnlyList<(double Gain, string[] Factors, string[] Divisors)> Terms)
{
    public static implicit operator Quantity(double constant) => new([(constant, [], [])]);

    public static Quantity operator +(Quantity a, Quantity b) => new([.. a.Terms, .. b.Terms]);

    public static Quantity operator -(Quantity a, Quantity b) => a + -1 * b;

    public static Quantity operator *(Quantity a, Quantity b) => new(
    [
        .. from x in a.Terms
           from y in b.Terms
           select (x.Gain * y.Gain, (string[])[.. x.Factors, .. y.Factors], (string[])[.. x.Divisors, .. y.Divisors]),
    ]);

    /// <summary>The measures, parameters and arguments in it.</summary>
    public IEnumerable<string> Names => Terms.SelectMany(term => term.Factors.Concat(term.Divisors));

    public static Quantity Of(string name) => new([(1, [name], [])]);

    /// <summary>One divided by it. It must be a single term.</summary>
    public Quantity Reciprocal() => new([(1 / Terms.Single().Gain, Terms[0].Divisors, Terms[0].Factors)]);

    /// <summary>It repeats like the first periodic measure that it adds or subtracts as it is.</summary>
    public double? PeriodAmong(IReadOnlyList<WorldMeasure> measures) => Terms
        .Select(term => term is (1 or -1, [string name], []) ? measures.FirstOrDefault(each => each.Name == name)?.Period : null)
        .FirstOrDefault(period => period is not null);

    /// <exception cref="RobotFaultException">It divides by zero, or by so little that the result is no number.</exception>
    public double Value(Func<string, double> valueOf)
    {
        double sum = 0;
        foreach ((double gain, string[] factors, string[] divisors) in Terms)
        {
            double product = gain;
            foreach (string factor in factors)
            {
                product *= valueOf(factor);
            }

            foreach (string divisor in divisors)
            {
                product /= valueOf(divisor);
            }

            sum += product;
        }

        return double.IsFinite(sum)
            ? sum
            : throw new RobotFaultException($"In the described world, a formula of {string.Join(", ", Names)} divides by zero.");
    }
}
