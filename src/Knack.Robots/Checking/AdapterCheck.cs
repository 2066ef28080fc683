using Knack.Control;
using Knack.Haptics;
using Knack.Skills;

namespace Knack.Robots;

/// <summary>
/// Tries a robot call by call. Each move follows a reset, as in play, and what a skill forbids anywhere is not tried for it.
/// It goes on after a wrong answer, but not after a failed stop, a failed reset or a call that got no answer.
/// </summary>
internal sealed class AdapterCheck(IRobot robot, Repertoire repertoire, Action<Finding> report, CancellationToken cancellation)
{
    private readonly HashSet<string> tried = [];
    private ProcessRobot? adapter;

    /// <summary>The recordings so far, if new ones are to be compared with them.</summary>
    public HapticDatabase? Database { get; init; }

    /// <summary>Tests the connection, and makes each request once if <paramref name="move"/> allows it.</summary>
    /// <param name="connection">The robot beneath its time-outs and operator.</param>
    /// <param name="move">Whether the robot may move. Resets, sensing actions and checks all count as moves.</param>
    public async Task RunAsync(IRobot connection, bool move)
    {
        adapter = connection as ProcessRobot;
        try
        {
            List<Finding> found = connection is IProbeable probe
                ? [.. await probe.ProbeAsync(repertoire.Timeout, cancellation)]
                : [];
            found.ForEach(report);
            if (move && !found.Exists(IsProblem)
                && await StopCheck.RunAsync(connection, repertoire.Timeout, cancellation) is { } stop)
            {
                found.Add(stop);
                report(stop);
            }

            if (!move || found.Exists(IsProblem))
            {
                report(Finding.Note("the rest", move
                    ? "Not tried. Mend the problems above before the robot moves."
                    : "Not tried, because it may move the robot. Clear the cell and add --move."));
                return;
            }

            foreach (Skill skill in repertoire.Skills)
            {
                await TryAsync(skill);
            }

            foreach (string call in repertoire.Sensing.Select(Call).Concat(repertoire.Behaviours.Select(Call)).Except(tried))
            {
                report(Finding.Note(call, "Not tried, because no skill may use it straight after a reset."));
            }
        }
        catch (RobotFaultException fault)
        {
            report(Finding.Problem("the robot", $"{fault.Message}\nNothing more was tried."));
        }
    }

    private static bool IsProblem(Finding finding) => finding.Result == FindingResult.Problem;

    private static string Call(SensingAction action) => $"sense {action.Name}";

    private static string Call(Behaviour behaviour) => $"behave {behaviour.Name}";

    private async Task TryAsync(Skill skill)
    {
        List<SensingAction> sensing = [.. repertoire.SensingOf(skill)];
        IEnumerable<string> collected = skill.Cycle is null && sensing.Exists(action => action.Records) ? skill.States : [];
        foreach (string state in collected.Union(skill.WorksIn is { } taught ? [taught] : []))
        {
            await AttemptAsync($"reset {skill.Name} to {state}", call => ResetAsync(call, skill, state));
        }

        foreach (SensingAction action in sensing.Where(action => tried.Add(Call(action))))
        {
            await FreshAsync(skill);
            Sense? known = Database?.Of(skill).FirstOrDefault(sense => sense.Action == action && sense.IsReady);
            await AttemptAsync(Call(action), async call =>
                SensationReview.Of(call, action, await robot.SenseAsync(action.Name, cancellation), known));
        }

        IEnumerable<Behaviour> allowed = repertoire.Behaviours.Where(behaviour =>
            (skill.Behaviours?.Contains(behaviour.Name) ?? true)
            && skill.Forbidden.All(rule => rule.Behaviour != behaviour.Name));
        foreach (Behaviour behaviour in allowed.Where(behaviour => tried.Add(Call(behaviour))))
        {
            await FreshAsync(skill);
            await AttemptAsync(Call(behaviour), call => BehaveAsync(call, behaviour));
        }

        await FreshAsync(skill);

        // An undoing is tried on what the basic behaviour leaves, even if another skill has tried that already.
        if (!skill.Basic.IsVoid && (tried.Add(Call(skill.Basic)) || skill.Undo is { IsVoid: false }))
        {
            await AttemptAsync(Call(skill.Basic), call => BehaveAsync(call, skill.Basic));
        }

        if (skill.Success != OperatorDuties.Verdict)
        {
            await AttemptAsync($"check {skill.Success}", call => CheckAsync(call, skill));
        }

        if (skill.Undo is { IsVoid: false } undo)
        {
            await TryUndoAsync(skill, undo);
        }
    }

    private async Task TryUndoAsync(Skill skill, Behaviour undo)
    {
        string call = $"{Call(undo)} to undo {skill.Name}";
        if (skill.Forbidden.Any(rule => rule.Behaviour == undo.Name))
        {
            report(Finding.Note(call, "Not tried, because it is forbidden in some situations."));
            return;
        }

        tried.Add(Call(undo));
        await AttemptAsync(call, call => BehaveAsync(call, undo, "In play a reset then follows."));
    }

    private async Task FreshAsync(Skill skill)
    {
        Finding done = await ResetAsync($"reset {skill.Name}", skill, null);
        if (tried.Add(done.Call))
        {
            report(WithSecondsReviewed(done));
        }
    }

    private async Task<Finding> ResetAsync(string call, Skill skill, string? state)
    {
        IReadOnlyDictionary<string, ArgumentValue> arguments = SkillArguments.Chosen(skill, values: null);
        await robot.ResetWithArgumentsAsync(skill.Name, state, arguments, cancellation);
        return Finding.Ok(call, $"done{ArgumentText.With(arguments)}");
    }

    /// <summary>Each parameter gets its <see cref="Parameter.Neutral"/> value, as each argument does.</summary>
    private async Task<Finding> BehaveAsync(
        string call, Behaviour behaviour, string ifCutShort = "In play that fails the rollout.")
    {
        Behaviour request = behaviour.With(null);
        string values = ArgumentText.With(request.Values.ToDictionary(
            each => each.Key,
            each => request.Choices.TryGetValue(each.Key, out string? choice) ? new(choice) : new ArgumentValue(each.Value)));
        return await robot.BehaveAsync(request, cancellation) is { Ok: false } result
            ? Finding.Note(call, $"It was cut short{values} ({result.Reason ?? "no reason given"}). {ifCutShort}")
            : Finding.Ok(call, $"done{values}");
    }

    private async Task<Finding> CheckAsync(string call, Skill skill)
    {
        IReadOnlyDictionary<string, ArgumentValue> arguments = SkillArguments.Chosen(skill, values: null);
        CheckResult result = await robot.CheckWithArgumentsAsync(skill.Success, arguments, cancellation);
        string verdict = (result.Success ? "success" : "no success") + ArgumentText.With(arguments);
        if (result.IgnoredScore is { } junk)
        {
            return Finding.Note(call, $"{verdict}, but its \"score\" is {junk}, which is ignored. Send a finite number or null.");
        }

        return Finding.Ok(call, result.Score is { } score ? $"{verdict}, {SensationReview.Named("score", score)}" : verdict);
    }

    private Finding WithSecondsReviewed(Finding finding)
    {
        if (adapter?.IgnoredSeconds is not { } junk)
        {
            return finding;
        }

        string advice = $"Its \"seconds\" is {junk}, which is ignored. "
            + $"Send a number from 0 to {RequestClock.MostSeconds}, or leave it out to have the request timed.";
        return finding with
        {
            Result = IsProblem(finding) ? FindingResult.Problem : FindingResult.Note,
            Detail = $"{finding.Detail.TrimEnd('.')}. {advice}",
        };
    }

    private async Task AttemptAsync(string call, Func<string, Task<Finding>> attempt)
    {
        try
        {
            report(WithSecondsReviewed(await attempt(call)));
        }
        catch (RobotFaultException fault) when (fault.InnerException is WrongAnswerException { Unanswered: false } wrong)
        {
            report(Finding.Problem(call, wrong.Message));
        }
    }
}
