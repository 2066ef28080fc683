using Knack.Hierarchy;
using Knack.Plausibility;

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
        IEnumerable<Step> empty = rollout.StepsWithSteering.Where(step => step.Reading is { IsEmpty: true });
        foreach (string name in empty.Select(step => step.Name).Distinct())
        {
            ExecutableSkill played = skill();
            List<MeasureNorm> norms = played.Seen.NormsOf(played.Sense(name).Action);
            if (norms.Count == 0 || norms.Exists(norm => norm.Values is not null))
            {
                continue;
            }

            int count = silent[(rollout.Skill, name)] = silent.GetValueOrDefault((rollout.Skill, name)) + 1;
            if (count >= MaxSilentRollouts)
            {
                throw new RobotFaultException(
                    $"Stopped, because '{name}' has been read in {count} rollouts and has never given a number. "
                    + $"Check the sensor. If '{rollout.Skill}' does not need it, leave it out of the skill's 'sensing'.");
            }
        }
    }
}
