using Knack.Hierarchy;

namespace Knack.Play;

/// <summary>
/// Ends play when a sensing action has never given a number, although other readings let the rollouts go on. Those rollouts stay
/// evidence, because a camera may rightly see nothing until some lid has been opened.
/// </summary>
internal sealed class SilenceWatch
{
    private const int MaxSilentRollouts = 10;

    private readonly Dictionary<(string Skill, string Sensing), int> silent = [];

    /// <param name="rollout">The rollout that has just been played.</param>
    /// <param name="skill">Gives its skill, with all that play has met by now.</param>
    /// <exception cref="RobotFaultException">Play must end.</exception>
    public void Watch(Rollout rollout, Func<ExecutableSkill> skill)
    {
        foreach (string name in rollout.Steps.Where(step => step.Reading is { IsEmpty: true }).Select(step => step.Name).Distinct())
        {
            ExecutableSkill played = skill();
            bool hasMeasured = played.Seen.NormsOf(played.Sense(name).Action).Exists(norm => norm.Values is not null);
            int count = silent[(rollout.Skill, name)] = hasMeasured ? 0 : silent.GetValueOrDefault((rollout.Skill, name)) + 1;
            if (count >= MaxSilentRollouts && played.Sense(name).Action.Measures is not null)
            {
                throw new RobotFaultException(
                    $"Stopped, because '{name}' has been read in {count} rollouts and has never given a number. Check the sensor. "
                    + $"If '{rollout.Skill}' does not need it, leave it out of the skill's 'sensing'.");
            }
        }
    }
}
