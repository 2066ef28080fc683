using Knack.Robots;

namespace Knack.Bench.Worlds;

/// <summary>One robot's play in one world, through the ordinary play loop, judged after every rollout.</summary>
/// <param name="Reached">
/// The robot actions after which its policy first solved <see cref="Level"/> of the start states, if it did.
/// </param>
/// <param name="End">How play ended by itself, if it was followed that far.</param>
internal sealed record Career(int? Reached, CareerEnd? End)
{
    public const double Level = 0.9;

    /// <param name="scenario">The world.</param>
    /// <param name="options">The learner and its seed.</param>
    /// <param name="limit">The robot actions after which to give up.</param>
    /// <param name="toTheEnd">Whether to go on, after the level is reached, until the learner ends play.</param>
    /// <param name="cancellation">Stops it.</param>
    public static async Task<Career> PlayAsync(
        Scenario scenario, AgentOptions options, int limit, bool toTheEnd, CancellationToken cancellation)
    {
        Agent agent = new(scenario.Repertoire, options: options);
        DescribedRobot robot = new(scenario.World);
        int? reached = null;
        CareerEnd? end = null;
        for (int actions = 0; actions < limit && (toTheEnd ? end is null : reached is null);)
        {
            actions += (await agent.RolloutAsync(robot, scenario.Skill.Name, cancellation)).Actions;
            ILearner learner = agent.LearnerOf(scenario.Skill.Name);
            Policy policy = learner.Policy;
            reached ??= scenario.Solved(policy) >= Level - 1e-9 ? actions : null;
            if (toTheEnd && learner.Status != SkillStatus.Learning)
            {
                end = new(learner.Status, actions, scenario.RealSuccess(policy), scenario.Skill.TargetSuccess);
            }
        }

        return new(reached, end);
    }
}

/// <summary>The moment at which a learner ended play.</summary>
/// <param name="Status">Its verdict.</param>
/// <param name="Actions">The robot actions spent.</param>
/// <param name="RealSuccess">The policy's exact success rate, with faults.</param>
/// <param name="Target">The skill's target.</param>
internal sealed record CareerEnd(SkillStatus Status, int Actions, double RealSuccess, double Target)
{
    /// <summary>Whether it was called well-trained although it misses its target.</summary>
    public bool IsOverrated => Status == SkillStatus.WellTrained && RealSuccess < Target;
}
