using Knack.Policies;
using Knack.Rollouts;
using Knack.Skills;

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

    /// <summary>The values of the skill's arguments.</summary>
    public IReadOnlyDictionary<string, ArgumentValue> Arguments { get; internal init; } = SkillArguments.None;

    internal List<Step> Taken { get; } = new(8);

    /// <summary>Set by the learner, to be stored with the rollout.</summary>
    internal Invention? Invention { get; set; }

    /// <summary>Set by the learner: its policy at the time, and whether this rollout is a trial of it.</summary>
    internal (RulePolicy Policy, bool Followed)? Policy { get; set; }

    /// <inheritdoc cref="PolicyNote.Test"/>
    internal int? Test { get; init; }

    /// <summary>Differs between cells, so that they choose differently among equals. 0 for a lone robot.</summary>
    internal long TieBreak { get; init; }

    /// <inheritdoc cref="Rollout.BeganPrepared"/>
    internal bool BeganPrepared => Steps is [{ Prepared: not null }, ..];

    /// <inheritdoc cref="Rollout.BeganOrdinary"/>
    internal bool BeganOrdinary => Steps is [] || Rollout.IsOrdinaryStart(Steps[0]);

    /// <summary>Set by a learner that makes a start: what it aimed for, and whether that will do as a start.</summary>
    internal (MadeStart Start, bool Reached)? Made { get; set; }

    /// <summary>Puts back the numbers that were kept from the learner, since the journal holds what the robot gave.</summary>
    internal void RestoreWildNumbers()
    {
        for (int place = 0; place < Taken.Count; place++)
        {
            Taken[place] = AsGiven(Taken[place]);
        }
    }

    /// <summary>Writes the arguments into the first step, with which they are stored.</summary>
    internal void NoteArguments()
    {
        if (Arguments.Count > 0 && Taken.Count > 0)
        {
            Taken[0] = Taken[0] with { Arguments = Arguments };
        }
    }

    internal static Step AsGiven(Step step) => step.Inner.Count == 0 && step.Reading is not { IsWild: true }
        ? step
        : step with { Reading = step.Reading?.AsGiven, Inner = [.. step.Inner.Select(AsGiven)] };
}
