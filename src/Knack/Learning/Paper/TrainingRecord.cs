using System.Numerics;

namespace Knack;

/// <summary>
/// The outcomes under one sensing action, and whether they make the skill well-trained or stuck. The paper asks only for a
/// mean reward. That cannot tell three unreliable steps from one state in four that never works, least of all while boredom
/// chooses the states, so the start states must each have been solved as well.
/// </summary>
internal sealed class TrainingRecord(Clip[] clips, PaperParameters parameters)
{
    /// <summary>A state is solved with <see cref="SolvedSuccesses"/> in its last tries, and broken with at most one.</summary>
    private const int RecentTries = 10;
    private const int SolvedSuccesses = 5;

    /// <summary>The share of the starts that may lie in unsolved states, such as those that are only ever misreadings.</summary>
    private const double NegligibleShare = 0.05;

    /// <summary>Play is given up after this many rollouts without progress for each edge below the sensing action.</summary>
    private const int PatiencePerEdge = 8;

    private readonly StateRecord[] states = [.. clips.Select(_ => new StateRecord())];
    private readonly Queue<bool> window = [];
    private int windowSuccesses;
    private int starts;
    private int mostSolved;
    private int lastProgress;
    private bool wellTrained;

    public SkillStatus Status => wellTrained ? SkillStatus.WellTrained : IsStuck() ? SkillStatus.Stuck : SkillStatus.Learning;

    /// <summary>r̄ over the last t_thresh rollouts.</summary>
    public double MeanReward => Reward(windowSuccesses, window.Count);

    public (int Trials, int Successes) Tally(int state, int preparation) =>
        preparation < states[state].Tallies.Length ? states[state].Tallies[preparation] : default;

    /// <summary>How often a reset has left this state. Before any has, all count alike.</summary>
    public double StartShare(int state) => starts == 0 ? 1.0 / states.Length : (double)states[state].Starts / starts;

    /// <summary>Whether a state holds the skill back: it is unsolved, or its own recent reward is below the threshold.</summary>
    public bool FallsShort(int state) =>
        !states[state].Solved || Reward(states[state].Successes, states[state].Tries) < parameters.WellTrainedReward;

    public void Start(int state)
    {
        states[state].Starts++;
        starts++;
    }

    public void Count(int state, int preparation, bool success)
    {
        ref (int Trials, int Successes)[] tallies = ref states[state].Tallies;
        if (preparation >= tallies.Length)
        {
            Array.Resize(ref tallies, clips[state].Count);
        }

        lastProgress = tallies[preparation].Trials == 0 && !states[state].Solved ? starts : lastProgress;
        tallies[preparation] = (tallies[preparation].Trials + 1, tallies[preparation].Successes + (success ? 1 : 0));
    }

    /// <summary>Takes in the outcome of a rollout whose preparation was chosen in this state.</summary>
    public void Finish(int state, bool success)
    {
        states[state].Add(success, starts);
        window.Enqueue(success);
        windowSuccesses += (success ? 1 : 0) - (window.Count > parameters.WellTrainedRollouts && window.Dequeue() ? 1 : 0);

        (int solved, int unsolvedStarts, int brokenStarts) = (0, 0, 0);
        foreach (StateRecord each in states)
        {
            solved += each.Solved ? 1 : 0;
            unsolvedStarts += each.Solved ? 0 : each.Starts;
            brokenStarts += each is { Tries: RecentTries, Successes: <= 1 } ? each.Starts : 0;
        }

        // Other skills build on a well-trained one, so a run of bad luck must not take the title away. A breakdown does.
        bool earned = window.Count >= parameters.WellTrainedRollouts
            && MeanReward >= parameters.WellTrainedReward
            && unsolvedStarts <= NegligibleShare * starts;
        bool kept = wellTrained
            && MeanReward >= (parameters.WellTrainedReward + parameters.FailureReward) / 2
            && brokenStarts <= NegligibleShare * starts;
        wellTrained = earned || kept;
        lastProgress = wellTrained || solved > mostSolved ? starts : lastProgress;
        mostSolved = wellTrained ? 0 : Math.Max(mostSolved, solved);
    }

    private double Reward(int successes, int tries) =>
        (successes * parameters.SuccessReward + (tries - successes) * parameters.FailureReward) / Math.Max(1, tries);

    /// <summary>For long, no further state was solved and nothing new was tried in an unsolved one; nor is anything about to be.</summary>
    private bool IsStuck()
    {
        long patience = Math.Max(3L * parameters.WellTrainedRollouts, (long)PatiencePerEdge * states.Length * clips[0].Count);
        return starts - lastProgress > patience && !Enumerable.Range(0, states.Length).Any(state =>
            !states[state].Solved && starts - states[state].LastPlayed <= patience && HasUntried(state));
    }

    /// <summary>An edge far below an even share does not count: lucky rivals can outgrow it for ever.</summary>
    private bool HasUntried(int state) => Enumerable.Range(0, clips[state].Count).Any(preparation =>
        Tally(state, preparation).Trials == 0 && clips[state].Probability(preparation) >= 0.1 / clips[state].Count);

    private sealed class StateRecord
    {
        public (int Trials, int Successes)[] Tallies = [];
        private uint recent;

        public int Starts { get; set; }

        public int LastPlayed { get; private set; }

        public int Tries { get; private set; }

        public int Successes => BitOperations.PopCount(recent);

        public bool Solved => Successes >= SolvedSuccesses;

        public void Add(bool success, int now)
        {
            recent = (recent << 1 | (success ? 1u : 0)) & ((1u << RecentTries) - 1);
            (Tries, LastPlayed) = (Math.Min(Tries + 1, RecentTries), now);
        }
    }
}
