using Knack.Common;

namespace Knack.Robots;

/// <summary>Compares the names, measures and parameters that a project uses with those that its described world has.</summary>
internal static class WorldProblems
{
    /// <summary>The project puts this in place of a check, and answers it without the robot.</summary>
    private const string Operator = "operator";

    /// <summary>The share by which two periods may differ, because 2π can be rounded in many ways.</summary>
    private const double PeriodTolerance = 1e-3;

    public static IEnumerable<string> Find(World world, Repertoire repertoire)
    {
        List<Behaviour> used = [.. repertoire.Requested];
        IEnumerable<string> behaviours = used.Select(behaviour => behaviour.Name);
        IEnumerable<string> sensing = repertoire.Sensing.Select(action => action.Name);
        IEnumerable<string> checks = repertoire.Skills.Select(skill => skill.Success).Where(name => name != Operator);
        return Missing("behaviour", behaviours, world.Behaviours.Select(behaviour => behaviour.Name))
            .Concat(Missing("sensing action", sensing, world.Sensing.Select(action => action.Name)))
            .Concat(Missing("check", checks, world.Checks.Keys))
            .Concat(repertoire.Skills.SelectMany(skill => Missing(
                "state",
                skill.States.Append(skill.WorksIn).OfType<string>()
                    .Where(state => IndexedWorld.Of(world).Named(skill.Name, state) is null),
                world.States.Concat(world.Situations.Keys))))
            .Concat(used.SelectMany(behaviour => InputProblems.OfParameters(world, behaviour)))
            .Concat(repertoire.Skills.SelectMany(skill => InputProblems.OfArguments(world, repertoire, skill)))
            .Concat(world.SkillStarts.Keys.Except(repertoire.Skills.Select(skill => skill.Name)).Select(name =>
                $"The world has start states for a skill '{name}', which the project lacks. "
                + Spelling.Suggest(name, repertoire.Skills.Select(skill => skill.Name))))
            .Concat(repertoire.Sensing.SelectMany(action => WrongAnswers(world, repertoire, action)));
    }

    private static IEnumerable<string> Missing(string sort, IEnumerable<string> used, IEnumerable<string> known) =>
        used.Except(known).Select(name => $"The world has no {sort} '{name}'. {Spelling.Suggest(name, known)}");

    private static IEnumerable<string> WrongAnswers(World world, Repertoire repertoire, SensingAction action)
    {
        if (world.Sensing.FirstOrDefault(described => described.Name == action.Name) is not { } described)
        {
            return [];
        }

        if (action.Measures is not null || described.Gauges is not null)
        {
            return WrongMeasures(world, action, described);
        }

        if (action.Reports is null)
        {
            return described.Recordings is null
                ? [$"In the world, '{action.Name}' names the state, but the project expects recordings. "
                    + "Give it 'reports' in the project, or 'recordings' in the world."]
                : [];
        }

        if (described.Recordings is not null)
        {
            return [$"In the world, '{action.Name}' answers with recordings, but the project expects states. "
                + "Remove its 'reports' in the project, or its 'recordings' in the world."];
        }

        IndexedSensing sensing = IndexedWorld.Of(world).Sensing(action.Name);
        return repertoire.Skills.Where(skill => skill.Sensing?.Contains(action.Name) ?? true)
            .SelectMany(skill => Reachable(world, repertoire, skill))
            .SelectMany(state => sensing.Felt[state].Outcomes).Select(reading => sensing.Readings[reading])
            .Except(action.Reports)
            .Select(reading => $"In the world, '{action.Name}' can read '{reading}', which the project's 'reports' lacks. "
                + "Add it there, or say under 'readings' in the world what that state feels like.");
    }

    private static IEnumerable<string> WrongMeasures(World world, SensingAction action, WorldSensing described)
    {
        if (action.Measures is not { } declared || described.Gauges is not { } gauges)
        {
            return [$"Only the {(action.Measures is null ? "world" : "project")} gives '{action.Name}' 'measures'. "
                + "List the same ones in both."];
        }

        List<string> given = [.. gauges.Select(gauge => gauge.Name), .. described.Poses.Select(pose => pose.Name)];
        HashSet<string> posesInOne = [.. described.Poses.Select(pose => pose.Name)];
        posesInOne.SymmetricExceptWith(action.Poses.Select(pose => pose.Name));
        return
        [
            .. action.Answered.Except(given).Select(name =>
                $"In the world, '{action.Name}' does not measure '{name}'. {Spelling.Suggest(name, given)}"),
            .. given.Except(action.Answered).Select(name =>
                $"In the world, '{action.Name}' measures '{name}', which the project's 'measures' lacks. Add it there."),
            .. given.Intersect(action.Answered).Intersect(posesInOne).Select(name =>
                $"'{name}' is a pose in only one of the world and the project. Give it 'pose' there and 'type: pose' here."),
            .. from gauge in gauges
               join measure in declared on gauge.Name equals measure.Name
               let period = gauge.Of.PeriodAmong(world.Measures)
               where period is not null && !(Math.Abs(period.Value - (measure.Period ?? 0)) <= PeriodTolerance * period)
               select FormattableString.Invariant(
                   $"In the world, '{gauge.Name}' repeats after {period}. Give it that 'period' in the project too."),
        ];
    }

    /// <summary>
    /// The states in which the skill may come to sense: all that its preparations lead to from a start state, or from where a
    /// try was undone.
    /// </summary>
    private static HashSet<int> Reachable(World world, Repertoire repertoire, Skill skill)
    {
        IndexedWorld tables = IndexedWorld.Of(world);
        IEnumerable<string> offered = repertoire.Behaviours.Select(behaviour => behaviour.Name).Where(MayUse).Concat(
            repertoire.Skills.Where(other => other.Name != skill.Name && MayUse(other.Name)).Select(other => other.Basic.Name));
        List<IndexedBehaviour> behaviours =
            [.. offered.Intersect(world.Behaviours.Select(each => each.Name)).Select(tables.Behaviour)];
        HashSet<int> reached = [.. tables.Start(skill.Name).Outcomes];
        Queue<int> open = new(reached);
        while (open.TryDequeue(out int state))
        {
            foreach (int next in behaviours.SelectMany(each => Successors(each, state)).Concat(Undone(state)))
            {
                if (reached.Add(next))
                {
                    open.Enqueue(next);
                }
            }
        }

        return reached;

        bool MayUse(string name) => skill.Behaviours?.Contains(name) ?? true;

        IEnumerable<int> Undone(int state) => skill.Undo is { } undo
            ? After(skill.Basic, state).SelectMany(tried => After(undo, tried))
            : [];

        int[] After(Behaviour behaviour, int state)
        {
            bool isDescribed = world.Behaviours.Any(each => each.Name == behaviour.Name);
            return isDescribed && Successors(tables.Behaviour(behaviour.Name), state) is [_, ..] next ? next : [state];
        }
    }

    private static int[] Successors(IndexedBehaviour behaviour, int state) =>
        [.. behaviour.Effects[state]?.Outcomes ?? [], .. behaviour.Fault?.Outcomes ?? []];
}
