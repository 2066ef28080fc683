namespace Knack.Learning.Guided;

/// <summary>
/// The guided learner's tuned numbers. One set serves every world. Value is measured in success rate, from 0 to 1.
/// </summary>
internal static class Settings
{
    // What robot time is worth.

    /// <summary>The value lost by one typical action in a run. A step has to win more than this to stay in a policy.</summary>
    public const double ActionCost = 0.01;

    /// <summary>
    /// The share of that cost which counts while a policy is below <see cref="Comfortable"/>. Every point of success then
    /// shortens the proof by more than the actions that it takes. It does not hold for a policy that is kept lean, because a
    /// vague model of numbers underrates good policies and would buy corrections that they do not need.
    /// </summary>
    public const double ThriftWhenShort = 0.4;

    /// <summary>The robot actions of play that a whole unit of success rate is worth: 60 for a point.</summary>
    public const double WorthOfSuccess = 6000;

    /// <summary>How much more it is worth where the skill falls short, since the alternative is to give up.</summary>
    public const double Urgency = 10;

    /// <summary>The robot actions of play that it is worth to learn that each run can do with one action less.</summary>
    public const double WorthOfAction = 300;

    /// <summary>For a skill that minimises its time, a second less in each run is worth so many seconds of play.</summary>
    public const double RunsAhead = 1000;

    /// <summary>
    /// Hope falls like a bell curve with the actions of exploring that leave the policy as it is. This is its width, and each
    /// 15 behaviours add as much again. It ends play even where the model cannot express what it sees.
    /// </summary>
    public const double Patience = 300;

    /// <summary>Below this chance of success, a run declines. A wrong move is worse than none.</summary>
    public const double WorthTrying = 0.25;

    /// <summary>The odds that a hint in the project is right, before any rollout.</summary>
    public const double HintOdds = 20;

    // Priors on behaviours.

    /// <summary>How many behaviours are expected to affect a variable, however many are on offer.</summary>
    public const double UsefulBehaviours = 5;

    /// <summary>The chance that a sound behaviour goes astray and leaves some start state.</summary>
    public const double FaultRate = 0.04;

    /// <summary>
    /// The trials that the prior rates of faults and misreadings are worth. Few, so that the cell soon decides.
    /// </summary>
    public const double PriorTrials = 5;

    /// <summary>
    /// The chance that an experiment fails although its idea is right. One failure must not bury the only way there is.
    /// </summary>
    public const double MissChance = 0.1;

    /// <summary>The chance that the way on from a situation lies in a step that no reading shows.</summary>
    public const double UnfeltChance = 0.3;

    /// <summary>Each further unfelt step in a row is this much less likely.</summary>
    public const double LongerChance = 0.35;

    /// <summary>The chance that a move which changed something has led to a dead end that reads like an ordinary state.</summary>
    public const double DeadEndChance = 0.08;

    /// <summary>The value hoped for in a state that is not yet reached or not yet solved, as a share of the best.</summary>
    public const double Hope = 0.5;

    /// <summary>
    /// What an older sighting of an effect counts for beside the next, so that a changed behaviour is relearnt.
    /// </summary>
    public const double Retention = 0.95;

    // Priors on where something works.

    /// <summary>The prior odds of one more region.</summary>
    public const double RegionOdds = 0.05;

    /// <summary>The prior odds of one more condition on a number or on the steps before.</summary>
    public const double ConditionOdds = 0.1;

    /// <summary>The width of a window that has not been found yet, as a share of the range.</summary>
    public const double NarrowShare = 0.07;

    /// <summary>The share of starts that one experiment with numbers tells about.</summary>
    public const double LocalShare = 0.5;

    /// <summary>The share of a window or a gain that is given up to be on the safe side.</summary>
    public const double ModestShare = 0.25;

    // Thresholds of belief.

    /// <summary>The explorer reads again while it is less sure than this of a state.</summary>
    public const double Sure = 0.9;

    /// <summary>A variable or step matters if so large a share of the hypotheses mentions it.</summary>
    public const double Relevant = 0.08;

    /// <summary>A change of more than so many deviations of the noise is a move.</summary>
    public const double Deviations = 4;

    // The judge. The first two are its promise, and are not tuned.

    /// <summary>A policy this far below its target is seldom called well-trained.</summary>
    public const double Tolerance = 0.03;

    /// <summary>The odds that a verdict needs: by Ville's inequality, it is wrong at most once in so many.</summary>
    public const double VerdictOdds = 20;

    /// <summary>A start that comes this often must be solved. It is not averaged away.</summary>
    public const double CommonShare = 0.03;

    /// <summary>The rollouts to wait for a state that may be a rare start. They show one in 20 with chance 87%.</summary>
    public const int RareStartWait = 40;

    /// <summary>The success rate from which on a proof comes soon: two fifths of the way from the target to certainty.</summary>
    public static double Comfortable(Skill skill) => double.Lerp(skill.TargetSuccess, 1, 0.4);
}
