namespace Knack.Learning.Guided.Model;

/// <summary>
/// What a behaviour does to one number x when all goes well: x′ = keep × x + Σ coefficient × feature. Keep is 1 for a shift,
/// 0 for a behaviour that sets the number, and −1 for one that mirrors it.
/// </summary>
internal sealed record Law(int Variable, Scale Scale, int Keep, Feature[] Features, double[] Coefficients)
{
    /// <summary>The share of the variance that does not grow with the move.</summary>
    private const double SteadyShare = 0.2;

    /// <summary>The deviation of a typical move, beyond the noise of reading.</summary>
    public double Jitter { get; init; }

    public double TypicalMove { get; init; }

    /// <summary>The values that it cannot move the number beyond, as at a fence.</summary>
    public (double Min, double Max) Stops { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    public bool HasStops => double.IsFinite(Stops.Min) || double.IsFinite(Stops.Max);

    /// <summary>Draws of the coefficients from their posterior.</summary>
    public double[][] Drawn { get; init; } = [Coefficients];

    public bool Acts => Features.Length > 0;

    /// <summary>The variables and parameters that it depends on.</summary>
    public IEnumerable<int> Dimensions => Features.SelectMany(feature => feature.Factors, (_, factor) => factor.Dimension);

    public IEnumerable<Recall> Recalls =>
        Features.SelectMany(feature => feature.Factors, (_, factor) => factor.Recall).OfType<Recall>();

    public static Law Idle(int variable, Scale scale) => new(variable, scale, Keep: 1, [], []);

    public double Predict(Situation at, double[] parameters) => Predict(at, parameters, Coefficients);

    public double Predict(Situation at, double[] parameters, double[] coefficients)
    {
        double after = Keep == 0 ? 0 : Keep * at.Values[Variable];
        for (int i = 0; i < Features.Length; i++)
        {
            after += coefficients[i] * Features[i].Of(at, parameters);
        }

        return Stopped(after);
    }

    public double Stopped(double value) => Math.Clamp(value, Stops.Min, Stops.Max);

    public bool IsAtStop(double value) => value <= Stops.Min || value >= Stops.Max;

    /// <summary>The deviation of a move from one value to another, beyond the noise of reading.</summary>
    public double JitterOf(double before, double predicted) =>
        IsAtStop(predicted) ? 0 : Jitter * Growth(Scale.Wrap(predicted - before));

    /// <summary>
    /// The deviation of a move, relative to that of a typical one. It follows the predicted size, since a deviation that grew
    /// with the observed size would explain any fault away.
    /// </summary>
    public double Growth(double move)
    {
        if (Keep != 1 || TypicalMove == 0 || double.IsNaN(move))
        {
            return 1;
        }

        double size = move / TypicalMove;
        return Math.Sqrt(SteadyShare + (1 - SteadyShare) * size * size);
    }
}
