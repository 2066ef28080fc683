using Knack.Hierarchy;
using Knack.Policies;

namespace Knack.Bench.Worlds;

/// <summary>One robot's play in one world, through the ordinary play loop.</summary>
/// <param name="Status">The learner's verdict. It is still learning if play was cut off.</param>
/// <param name="Actions">The robot actions spent.</param>
/// <param name="RealSuccess">The last policy's true success rate, with faults.</param>
/// <param name="Target">The skill's target.</param>
/// <param name="Reached">The robot actions from which on every policy was a solution, if the last one was.</param>
internal sealed record Career(SkillStatus Status, int Actions, double RealSuccess, double Target, int? Reached)
{
    /// <summary>The most robot actions that a solved play may take.</summary>
    public const int SolvedWithin = 2500;

    /// <summary>How far the true success rate of a solved play may lie below the target.</summary>
    public const double SolvedMargin = 0.03;

    /// <summary>The resets among <see cref="Actions"/>.</summary>
    public int Resets { get; init; }

    /// <summary>The mean robot actions of a run of the last policy, its reset included.</summary>
    public double RunActions { get; init; }

    /// <summary>The mean robot time of such a run, without its reset.</summary>
    public double? RunSeconds { get; init; }

    /// <summary>The kind of the first cause in the diagnosis, if there is one.</summary>
    public CauseKind? Cause { get; init; }

    /// <summary>Whether it ended well-trained in good time, with a policy that truly comes near the target.</summary>
    public bool IsSolved =>
        Status == SkillStatus.WellTrained && Actions <= SolvedWithin && RealSuccess >= Target - SolvedMargin - 1e-9;

    public bool Ended => Status != SkillStatus.Learning;

    /// <summary>Whether it was called well-trained although it misses its target.</summary>
    public bool IsOverrated => Status == SkillStatus.WellTrained && RealSuccess < Target;

    /// <param name="scenario">The world.</param>
    /// <param name="options">The learner and its seed.</param>
    /// <param name="comparison">Says how far to play, and what to follow.</param>
    /// <param name="cancellation">Stops it.</param>
    public static async Task<Career> PlayAsync(
        Challenge scenario, AgentOptions options, Comparison comparison, CancellationToken cancellation)
    {
        Agent agent = new(scenario.Repertoire, options: options);
        IRobot robot = scenario.RobotForPlay();
        Examiner examiner = new(scenario, agent, cancellation);
        Stack<(int Actions, RulePolicy Policy)> policies = [];
        LearntSkill learnt;
        int actions = 0;
        int resets = 0;
        do
        {
            Rollout rollout = await agent.RolloutAsync(robot, scenario.Skill.Name, cancellation);
            actions += rollout.Actions;
            resets += rollout.Steps.Count(step => step.Kind == StepKind.Reset);
            learnt = agent.Learnt(scenario.Skill.Name);
            if (comparison.TracksSolved)
            {
                policies.Push((actions, learnt.Policy));
            }
        }
        while (actions < Comparison.Limit
            && (comparison.ToTheEnd ? !learnt.IsDone : !await examiner.SolvesAsync(learnt.Policy)));

        int? reached = null;
        while (policies.TryPop(out (int Actions, RulePolicy Policy) last) && await examiner.SolvesAsync(last.Policy))
        {
            reached = last.Actions;
        }

        Performance performance = await examiner.PerformanceAsync(learnt.Policy);
        bool needsDiagnosis = learnt.Status != SkillStatus.WellTrained;
        Diagnosis? diagnosis = needsDiagnosis ? agent.Report(scenario.Skill.Name).Assessment.Diagnosis : null;
        return new(learnt.Status, actions, performance.Success, scenario.Skill.TargetSuccess, reached)
        {
            Resets = resets,
            RunActions = performance.Actions,
            RunSeconds = performance.Seconds,
            Cause = diagnosis?.Causes is [var first, ..] ? first.Kind : null,
        };
    }
}
