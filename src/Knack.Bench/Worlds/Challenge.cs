using Knack.Policies;

namespace Knack.Bench.Worlds;

/// <summary>
/// A world, and the project of a robot that is to learn its one skill. The world's laws are either described, in a
/// <see cref="Scenario"/>, or written as code, in a <see cref="CodedScenario"/>.
/// </summary>
internal abstract record Challenge(Repertoire Repertoire)
{
    public Skill Skill => Repertoire.Skills[0];

    /// <summary>Why no policy reaches the target as the project is given, if the world says so.</summary>
    public virtual CauseKind? TrueCause => null;

    /// <summary>A fresh robot, whose luck the play loop can fix.</summary>
    public abstract IRobot RobotForPlay();

    /// <summary>A fresh robot on which to examine a policy.</summary>
    public abstract IRobot RobotForRuns(bool withFaults);

    /// <summary>A policy's success rate, if it can be worked out without running it.</summary>
    public virtual double? ExactSuccess(RulePolicy policy, bool withFaults) => null;

    /// <summary>How a policy does that was written with knowledge of the world's laws, or null if there is none.</summary>
    public abstract ValueTask<Performance?> RunExpertAsync(int runs, long seed, CancellationToken cancellation);
}

internal static class Challenges
{
    public static T WithSkill<T>(this T challenge, Func<Skill, Skill> change)
        where T : Challenge =>
        challenge with { Repertoire = challenge.Repertoire with { Skills = [change(challenge.Skill)] } };

    /// <summary>The change gets each parameter with its place.</summary>
    public static T WithBasicParameters<T>(this T challenge, Func<Parameter, int, Parameter> change)
        where T : Challenge => challenge.WithSkill(skill => skill with
        {
            Basic = skill.Basic with { Parameters = [.. skill.Basic.Parameters.Select(change)] },
        });
}
