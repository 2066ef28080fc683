namespace Knack.Learning.Guided.Judging;

/// <summary>Tells when to give up a policy that has been put on trial without any promise from the model.</summary>
internal static class QuickProof
{
    /// <summary>A policy is given up when a quick proof is less likely than this.</summary>
    public const double LeastChance = 1 / Settings.VerdictOdds;

    /// <summary>
    /// The same at first for one that there is reason to favour. For a target of 85%, that is after two failures in the first
    /// four trials, or three in ten. A policy that succeeds 97% of the time comes to that about once in a hundred.
    /// </summary>
    private const double LeastChanceIfFavoured = 0.01;

    /// <summary>A good policy seldom fails so often before its proof. One near the target takes hundreds of trials.</summary>
    private const int TellingFailures = 4;

    /// <summary>Whether a policy's trials make a quick proof unlikely, from all starts together or from one of them.</summary>
    public static bool IsOutOfReach(Skill skill, Judge judge, bool isFavoured)
    {
        double failures = judge.Tally.Trials - judge.Tally.Successes;
        double least = isFavoured && failures < TellingFailures ? LeastChanceIfFavoured : LeastChance;
        bool FailsFrom(StartRecord start) =>
            Judge.ChanceOfQuickProof(skill, start.Successes, start.Trials) < LeastChanceIfFavoured / judge.Starts.Count;
        bool fails = judge.IsRefuted || judge.ChanceOfQuickProof() < least || judge.Starts.Values.Any(FailsFrom);
        return fails && !judge.IsProven;
    }
}
