using Knack.Control;
using Knack.Haptics;
using Knack.Hierarchy;
using Knack.Learning;
using Knack.Policies;
using Knack.Rollouts;
using Knack.Skills;

namespace Knack.Play;

/// <summary>
/// Carries out one rollout or run: readings, behaviours, tries, skills within skills, and the rules on grasps and prohibitions.
/// Each private method returns whether the rollout can go on.
/// </summary>
/// <param name="driver">The robot.</param>
/// <param name="cautious">Whether any unfamiliar reading ends it before the next move, as in a run.</param>
/// <param name="latest">Each measuring action's last reading before this one, by which a frozen sensor is told.</param>
internal sealed class Execution(RobotDriver driver, bool cautious, Dictionary<string, Reading>? latest = null)
{
    /// <summary>A guard's readings are not the policy's, so it has a limit of its own: one more after a wild number.</summary>
    private const int GuardReadings = 2;

    private readonly Readout readout = new(driver, latest ?? []);

    /// <summary>The skills under way that forbid something, outermost first.</summary>
    private readonly List<ExecutableSkill> forbidding = [];

    public IReadOnlyList<Recording> Recordings => readout.Recordings;

    /// <summary>Why it was cut short.</summary>
    public string? Reason { get; private set; }

    /// <summary>Whether an unfamiliar reading ended it.</summary>
    public bool MetUnfamiliar { get; private set; }

    /// <summary>Whether the hand may hold the object.</summary>
    public bool Holding { get; set; }

    /// <summary>
    /// Whether it is a trial of an acceptance test. That is a run, but it may be among the skill's very first rollouts.
    /// </summary>
    public bool IsTest { get; init; }

    /// <summary>The learner's own moves, then the basic behaviour if they did not end with it.</summary>
    /// <returns>Whether the check said yes.</returns>
    public ValueTask<bool> ExploreAsync(LearntSkill learnt, RolloutInProgress rollout, Random random) =>
        PerformAsync(learnt.Executable, learnt.Play(rollout, random), rollout, learnt.Skill.MaxTries, Role.Explored);

    /// <summary>The learner's readings and moves in place of a reset. They are kept within one step.</summary>
    /// <returns>Whether the rollout can go on. It can from a start that was missed, but not after a move that failed.</returns>
    public async ValueTask<bool> MakeStartAsync(LearntSkill learnt, string? cell, RolloutInProgress rollout, Random random)
    {
        RolloutInProgress making = new() { Holding = Holding, Arguments = rollout.Arguments };
        StepResult result = StepResult.Unknown;
        readout.GoesOn = true;
        ForbidOnly(learnt.Executable);
        try
        {
            foreach (Move move in ((IRuleLearner)learnt.Learner).MakeStart(cell, making, random))
            {
                if (!await MakeAsync(learnt.Executable, move, making, Role.Explored))
                {
                    result = StepResult.Failed;
                    return false;
                }
            }

            bool canSee = await CanSeeAsync(learnt.Executable, making.Taken);
            result = canSee && making.Made is { Reached: true } ? StepResult.Done : StepResult.Failed;
            return canSee;
        }
        finally
        {
            rollout.Taken.Add(new(StepKind.Start, learnt.Skill.Name)
            {
                Inner = making.Taken,
                Duration = Cost.Of(making.Taken).Time,
                Result = result,
                Reason = Reason,
                Made = making.Made?.Start,
            });

            // A trial gets no reading that a run would lack.
            readout.Expire();
            forbidding.Clear();
        }
    }

    /// <summary>Puts things back, under the skill's prohibitions.</summary>
    /// <param name="skill">The skill.</param>
    /// <param name="undo">Its undoing behaviour, which is not void.</param>
    /// <param name="steps">Gets the behaviour's step, after any readings that a prohibition needs.</param>
    public async ValueTask<bool> UndoAsync(ExecutableSkill skill, Behaviour undo, List<Step> steps)
    {
        readout.GoesOn = true;
        ForbidOnly(skill);
        return await PermitAsync(new(StepKind.Undo, undo.Name), steps)
            && await MoveAsync(undo, StepKind.Undo, StepPurpose.Preparation, steps);
    }

    /// <returns>Whether the check said yes.</returns>
    public ValueTask<bool> FollowAsync(ExecutableSkill skill, RulePolicy policy, RolloutInProgress rollout) =>
        FollowAsync(skill, policy, rollout, Role.Followed);

    private ValueTask<bool> FollowAsync(ExecutableSkill skill, RulePolicy policy, RolloutInProgress rollout, Role role) =>
        PerformAsync(skill, new PolicyRun(policy, rollout, skill.ProfileOf).Moves(), rollout, policy.MaxTries, role);

    private async ValueTask<bool> PerformAsync(
        ExecutableSkill skill, IEnumerable<Move> moves, RolloutInProgress rollout, int tries, Role role)
    {
        forbidding.AddRange(skill.Guards.Count > 0 ? [skill] : []);
        rollout.Holding = Holding;
        using IEnumerator<Move> next = moves.GetEnumerator();
        for (bool missed = false; next.MoveNext() is var more && (more || !missed);)
        {
            Move move = more ? next.Current : Move.Try(null);
            missed = move.Kind == StepKind.Basic;
            if (!await MakeAsync(skill, move, rollout, role))
            {
                return false;
            }

            // A called skill needs its own check only to know whether to try again.
            if (move.Kind == StepKind.Basic
                && ((--tries == 0 && role == Role.Called)
                    || await driver.CheckAsync(skill.Skill.Success, rollout.Arguments, rollout.Taken)))
            {
                forbidding.Remove(skill);
                return true;
            }

            if (tries == 0)
            {
                break;
            }
        }

        return false;
    }

    private async ValueTask<bool> MakeAsync(ExecutableSkill skill, Move move, RolloutInProgress rollout, Role role)
    {
        List<Step> steps = rollout.Taken;
        if (move.Declining is not null)
        {
            Reason = move.Declining;
            MetUnfamiliar = rollout.Reading is { IsWild: true };
            return false;
        }

        if (move.Kind == StepKind.Sense)
        {
            Sense? sense = move.Name == SensingAction.None.Name ? null : skill.Sense(move.Name);
            if (sense is null || !Suits(sense))
            {
                rollout.Reading = null;
                return role == Role.Explored || Refuse(new(StepKind.Sense, move.Name), "it would destroy the grasp", steps);
            }

            // A called skill declines in play too, or its caller would learn a way that no run will follow.
            // A policy answers a wild number itself: it reads again if it may, and otherwise declines.
            bool learns = role == Role.Explored || MeetsFirstNumbers(skill, sense);
            rollout.Reading = await readout.ReadAsync(sense, move.Purpose, steps, skill.Seen, learns);
            return role == Role.Explored || rollout.Reading.IsWild || IsFamiliar(sense, rollout.Reading);
        }

        bool isExperiment = role == Role.Explored && rollout.Policy is not { Followed: true };
        if (isExperiment && !await CanSeeAsync(skill, steps))
        {
            return false;
        }

        Behaviour behaviour = move.Kind == StepKind.Basic ? skill.Skill.Basic
            : move.Name == Behaviour.Void.Name ? Behaviour.Void
            : skill.Behaviour(move.Name);
        bool ok = behaviour.IsVoid
            || ((forbidding.Count == 0 || await PermitAsync(new(move.Kind, behaviour.Name) { Purpose = move.Purpose }, steps))
                && (move.Kind == StepKind.Behave && skill.Subskill(move.Name) is { } subskill
                    ? await CallAsync(subskill, move, steps)
                    : await MoveAsync(behaviour.With(move.Values), move.Kind, move.Purpose, steps)));
        (rollout.Reading, rollout.Holding) = (behaviour.IsVoid ? rollout.Reading : null, Holding);
        return ok;
    }

    private void ForbidOnly(ExecutableSkill skill)
    {
        forbidding.Clear();
        forbidding.AddRange(skill.Guards.Count > 0 ? [skill] : []);
    }

    private bool Suits(Sense sense) => !Holding || sense.Action.SuitsGrasp;

    /// <summary>
    /// Until a few starts have been met, every new number is unfamiliar. A test of written rules would then decline nearly all,
    /// so it confirms them by a second reading, as play does.
    /// </summary>
    private bool MeetsFirstNumbers(ExecutableSkill skill, Sense sense) =>
        IsTest && skill.Seen.NormsOf(sense.Action).Exists(norm => norm.IsOpening);

    private async ValueTask<bool> MoveAsync(Behaviour behaviour, StepKind kind, StepPurpose purpose, List<Step> steps)
    {
        readout.Expire();

        // From the moment that it is sent, since a grasp whose outcome stays unknown may have closed.
        Holding |= behaviour.Grasps;
        bool ok = await driver.BehaveAsync(behaviour, kind, purpose, steps);

        // A preparation is not trusted to let go, since it might just as well turn the object in the hand.
        bool letsGo = ok && !behaviour.Grasps && kind is StepKind.Basic or StepKind.Undo;
        Holding &= !letsGo;
        Reason = ok ? null : $"'{behaviour.Name}' was cut short: {steps[^1].Reason}";
        return ok;
    }

    /// <summary>A skill as a behaviour, with its own sensing and preparation.</summary>
    private async ValueTask<bool> CallAsync(ExecutableSkill subskill, Move move, List<Step> steps)
    {
        Behaviour call = new Behaviour(move.Name) { Parameters = subskill.Skill.AsParameters }.With(move.Values);
        RolloutInProgress inner = new() { Arguments = SkillArguments.Chosen(subskill.Skill, call.Values) };
        StepResult result = StepResult.Unknown;
        try
        {
            result = await FollowAsync(subskill, subskill.Policy, inner, Role.Called) ? StepResult.Done : StepResult.Failed;
            return result == StepResult.Done;
        }
        finally
        {
            steps.Add(new(StepKind.Behave, subskill.Skill.Name)
            {
                Purpose = move.Purpose,
                Values = call.Values.Count > 0 ? call.Values : null,
                Choices = call.Choices.Count > 0 ? call.Choices : null,
                Inner = inner.Taken,
                Duration = Cost.Of(inner.Taken).Time,
                Result = result,
                Reason = Reason,
            });
        }
    }

    private bool IsFamiliar(Sense sense, Reading reading)
    {
        if (!reading.Familiar)
        {
            MetUnfamiliar = true;
            Reason = Rollout.WhyUnfamiliar(sense.Action.Name, reading);
        }

        return reading.Familiar;
    }

    /// <summary>
    /// An experiment makes no move on a wild number, nor after a look that showed nothing. It looks once more first.
    /// </summary>
    private async ValueTask<bool> CanSeeAsync(ExecutableSkill skill, List<Step> steps)
    {
        if (Unseen() is var (doubted, _))
        {
            await readout.ReadAsync(doubted, StepPurpose.Guard, steps, skill.Seen, learns: true);
        }

        if (Unseen() is not var (sense, reading))
        {
            return true;
        }

        string name = sense.Action.Name;
        Reason = reading.IsWild ? Rollout.WhyUnfamiliar(name, reading) : $"'{name}' measured nothing, so nothing more was moved.";
        return false;
    }

    private (Sense Sense, Reading Reading)? Unseen()
    {
        List<(Sense Sense, Reading Reading)> look = readout.AllFresh();
        int wild = look.FindIndex(each => each.Reading.IsWild);
        if (wild >= 0)
        {
            return look[wild];
        }

        return look.Count > 0 && look.TrueForAll(each => each.Reading.IsEmpty) ? look[0] : null;
    }

    /// <summary>A behaviour that is forbidden in some situations starts only on a fresh, sure reading of another.</summary>
    private async ValueTask<bool> PermitAsync(Step step, List<Step> steps)
    {
        foreach ((ExecutableSkill skill, Guard guard) in forbidding.SelectMany(each => each.Guards[step.Name], ValueTuple.Create))
        {
            if (guard.Sense is not { } sense || !Suits(sense))
            {
                string where = guard is { States: null, Range: null } ? "" : " in a state that cannot be sensed now";
                return Refuse(step, $"it is forbidden{where}", steps);
            }

            for (int read = 0; read < GuardReadings && readout.Fresh(sense) is null or { IsWild: true }; read++)
            {
                bool learns = !cautious || MeetsFirstNumbers(skill, sense);
                await readout.ReadAsync(sense, StepPurpose.Guard, steps, skill.Seen, learns);
            }

            Reading reading = readout.Fresh(sense)!;
            if ((cautious || reading.IsWild) && !IsFamiliar(sense, reading))
            {
                return false;
            }

            if (guard.Objection(reading) is { } why)
            {
                return Refuse(step, why, steps);
            }
        }

        return true;
    }

    private bool Refuse(Step step, string why, List<Step> steps)
    {
        steps.Add(step with { Result = StepResult.Forbidden, Reason = why });
        Reason = $"'{step.Name}' was not started: {why}";
        return false;
    }

    private enum Role
    {
        Explored,
        Followed,
        Called,
    }
}
