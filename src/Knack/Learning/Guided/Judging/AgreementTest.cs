namespace Knack.Learning.Guided.Judging;

/// <summary>
/// Tests whether a policy that does well from self-made starts also does from real ones. Resets are dear, so it only rules out a
/// rate well below the target.
/// </summary>
internal static class AgreementTest
{
    /// <summary>The share of the target to rule out. That takes seven trials, or eleven if one of them fails.</summary>
    private const double RuledOutShare = 2.0 / 3;

    /// <summary>The same after a second failure, which a good policy seldom has so soon.</summary>
    private const double RuledOutShareInDoubt = 5.0 / 6;

    /// <summary>A good rate lies this share of the way from the target to certainty.</summary>
    private const double GoodShare = 1.0 / 3;

    /// <summary>How many more real trials it takes if all of them succeed.</summary>
    /// <param name="target">The skill's target.</param>
    /// <param name="own">The outcomes of the policy's real trials, in order.</param>
    /// <param name="earlier">Those of other policies, which can only count against it.</param>
    public static int TrialsLeft(double target, List<bool> own, List<bool> earlier)
    {
        int LeftAfter(IEnumerable<bool> outcomes, double share) =>
            SequentialTest.SuccessesLeft(outcomes, double.Lerp(target, 1, GoodShare), share * target, earlier);

        int firstFailure = own.IndexOf(false);
        int secondFailure = firstFailure < 0 ? -1 : own.IndexOf(false, firstFailure + 1);
        if (secondFailure < 0)
        {
            return LeftAfter(own, RuledOutShare);
        }

        bool hadPassed = LeftAfter(own[..secondFailure], RuledOutShare) == 0;
        return hadPassed ? 0 : LeftAfter(own, RuledOutShareInDoubt);
    }
}
