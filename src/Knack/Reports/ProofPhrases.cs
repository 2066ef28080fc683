using Knack.Common;

namespace Knack.Reports;

/// <summary>An acceptance test's verdict in sentences, for the commands and the dashboard.</summary>
internal static class ProofPhrases
{
    private const string GoOn = "'knack play --prove' goes on with it.";

    public static string Summary(Proof proof)
    {
        long first = proof.Trials[0].Id;
        long last = proof.Trials[^1].Id;
        string rollouts = first == last ? $"rollout {first}" : $"rollouts {first} to {last}";
        string record = $"{proof.Successes} of {Phrases.Count(proof.Trials.Count, "trial")} succeeded ({rollouts})";
        return $"{proof.Verdict}: {record}, against a target of {Words.Percent(proof.Target)}.{Explanation(proof)}";
    }

    private static string Explanation(Proof proof)
    {
        bool meetsTarget = proof.Successes >= proof.Target * proof.Trials.Count;
        return (proof.Verdict, proof.OwnVerdict) switch
        {
            (ProofVerdict.Undecided, ProofVerdict.Proven) => $" These would pass, but its whole record does not yet. {GoOn}",
            (ProofVerdict.Undecided, ProofVerdict.Refuted) => $" These fall short, but earlier trials outweigh them. {GoOn}",
            (ProofVerdict.Undecided, _) => $" A verdict needs more trials. {GoOn}",
            (ProofVerdict.Refuted, not ProofVerdict.Refuted) => " The policy's earlier failures count too.",
            (ProofVerdict.Refuted, _) when meetsTarget => " A common start is not solved, which no average makes up for.",
            _ => "",
        };
    }
}
