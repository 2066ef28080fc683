namespace Knack.Learning.Guided.Model;

/// <summary>
/// The belief that a parameter of the basic behaviour is there to follow one measure, or that an argument is there to be
/// followed. The gain is then likeliest ±1 or a change of unit, and such that the spread of the one takes up a good part of the
/// other's range. Names and axes play no part. Slopes are in ranges per range.
/// </summary>
internal sealed class FollowingPrior
{
    /// <summary>The odds of following a measure in the parameter's own unit, if the ranges suit that best.</summary>
    private const double SameUnitOdds = 3;

    /// <summary>The odds of any other gain, such as from pixels, beside those of the same unit.</summary>
    private const double OtherGainShare = 0.15;

    /// <summary>The chance that the parameter rises with the measure.</summary>
    private const double Rising = 2.0 / 3;

    /// <summary>The deviation of a true gain from its round value, as a share of that.</summary>
    private const double Miscalibration = 0.03;

    /// <summary>The likeliest size of a slope, and the deviation of its logarithm.</summary>
    private const double UsualSlope = 0.55, SlopeSpread = 0.7;

    /// <summary>
    /// The gains between usual units, with their odds beside those of the same unit: metres, centimetres, millimetres and inches,
    /// and degrees and radians.
    /// </summary>
    private static readonly (double Gain, double Share)[] Units =
    [
        (1, 1),
        .. BothWays(1000, 0.4),
        .. BothWays(180 / Math.PI, 0.15),
        .. BothWays(100, 0.1),
        .. BothWays(10, 0.05),
        .. BothWays(25.4, 0.02),
    ];

    private readonly double usual;
    private readonly double rising = Rising;
    private readonly double miscalibration = Miscalibration;

    /// <summary>The slope that each of <see cref="Units"/> comes to.</summary>
    private readonly double[] slopes;

    /// <summary>The odds of each of those, and last of any other gain.</summary>
    private readonly double[] odds;

    /// <param name="unitSlope">What a gain of 1 in the numbers' own units is in ranges per range.</param>
    /// <param name="shareInUse">The share of the follower's range in which the job takes place.</param>
    public FollowingPrior(double unitSlope, double shareInUse = 1)
    {
        usual = UsualSlope * shareInUse;
        slopes = [.. Units.Select(unit => unit.Gain * unitSlope)];
        IEnumerable<double> shares = Units.Zip(slopes, (unit, slope) => unit.Share * Suitability(slope));
        odds = [.. shares.Append(OtherGainShare).Select(share => SameUnitOdds * share)];
        Odds = odds.Sum();
    }

    private FollowingPrior(double unitSlope, double rising, double miscalibration)
    {
        usual = UsualSlope;
        slopes = [unitSlope];
        odds = [SameUnitOdds, 0];
        Odds = odds.Sum();
        this.rising = rising;
        this.miscalibration = miscalibration;
    }

    /// <summary>The odds that the parameter follows this measure and nothing else.</summary>
    public double Odds { get; }

    /// <summary>
    /// The belief that a part of one pose follows the same part of another. Both have one unit. An angle may count the other way
    /// round, as for a tool that points down at its hole. The other pose may also be beside the point, so the odds are modest.
    /// </summary>
    public static FollowingPrior OfCounterpart(double unitSlope, bool isAngle) =>
        new(unitSlope, rising: isAngle ? Rising : 1, Miscalibration / 3);

    public double DensityOf(double slope)
    {
        double size = Math.Abs(slope);
        double sum = size > 0 ? odds[^1] * Density.Normal(Math.Log(size / usual), SlopeSpread) / size : 0;
        for (int unit = 0; unit < slopes.Length; unit++)
        {
            double error = size / slopes[unit] - 1;
            sum += Math.Abs(error) < 1.0 / 2 ? odds[unit] * Density.Normal(error, miscalibration) / slopes[unit] : 0;
        }

        return (slope > 0 ? rising : 1 - rising) * sum / Odds;
    }

    public double Draw(Random random)
    {
        int sign = random.NextDouble() < rising ? 1 : -1;
        int unit = Draws.IndexAt(odds, random.NextDouble());
        return unit < slopes.Length
            ? sign * slopes[unit] * (1 + miscalibration * random.Normal())
            : sign * usual * Math.Exp(SlopeSpread * random.Normal());
    }

    private static (double Gain, double Share)[] BothWays(double gain, double share) => [(gain, share), (1 / gain, share)];

    /// <summary>From 1 to 0, how well a parameter's range suits the values that a slope would ask of it.</summary>
    private double Suitability(double slope) => Math.Exp(-Math.Pow(Math.Log(slope / usual) / SlopeSpread, 2) / 2);
}
