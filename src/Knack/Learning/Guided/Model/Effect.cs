namespace Knack.Guided;

/// <summary>
/// The posterior over what one behaviour does in one state. It has one unknown target, and is either firm or slippery: a
/// slippery effect often fails to happen, and then leaves the state as it is.
/// </summary>
/// <param name="Targets">q(t), the chance that each state is the target. The state itself stands for no effect.</param>
/// <param name="Slippery">The chance that the effect is slippery, if there is one.</param>
internal sealed record Effect(double[] Targets, double Slippery)
{
    /// <summary>How often a firm and a slippery effect fail to happen.</summary>
    public const double FirmSlip = 0.01, SlipperySlip = 0.45;

    /// <summary>The prior chance of being slippery.</summary>
    public const double UsuallySlippery = 0.07;

    public double Slip { get; } = FirmSlip + Slippery * (SlipperySlip - FirmSlip);

    /// <summary>
    /// The chance of an effect after so many tries without one, relative to the first try. Only a slip gives a second chance;
    /// doubt about the target does not.
    /// </summary>
    public double Again(int state, int tries)
    {
        double firm = 1 - Slippery, slippery = Slippery;
        for (int i = 0; i < tries; i++)
        {
            (firm, slippery) = (firm * FirmSlip, slippery * SlipperySlip);
        }

        double now = firm * (1 - FirmSlip) + slippery * (1 - SlipperySlip);
        return now / ((1 - Slip) * (Targets[state] + (1 - Targets[state]) * (firm + slippery)));
    }
}
