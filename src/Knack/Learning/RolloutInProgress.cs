namespace Knack;

/// <summary>What a learner can see of the rollout that it is playing.</summary>
public sealed class RolloutInProgress
{
    internal RolloutInProgress()
    {
    }

    /// <summary>The steps so far.</summary>
    public IReadOnlyList<Step> Steps => Taken;

    /// <summary>The result of the latest sensing action, or null if there was none or a behaviour has run since.</summary>
    public Reading? Reading { get; internal set; }

    /// <summary>Whether a behaviour that grasps has run. From then on, only sensing that suits a grasp is carried out.</summary>
    public bool Holding { get; internal set; }

    internal List<Step> Taken { get; } = new(8);

    /// <summary>Set by the learner, to be stored with the rollout.</summary>
    internal Invention? Invention { get; set; }
}
