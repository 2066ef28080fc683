namespace Knack.Play;

/// <summary>
/// Knows whether the next rollout can go on from where the last one ended. That holds only within one play, since a person, a run
/// or a crash may have changed the scene or filled the hand.
/// </summary>
internal sealed class Scene
{
    private (string Skill, ResetCause? Obstacle)? left;

    public void Forget() => left = null;

    /// <param name="skill">The skill whose rollout has just ended without a fault.</param>
    /// <param name="obstacle">What keeps its next rollout from going on, if anything does.</param>
    public void Leave(Skill skill, ResetCause? obstacle) => left = (skill.Name, obstacle);

    /// <summary>Why the skill's next rollout needs a reset whatever its learner wants, or null if it needs none.</summary>
    public ResetCause? ObstacleTo(Skill skill) => left?.Skill == skill.Name ? left.Value.Obstacle : ResetCause.Beginning;
}
