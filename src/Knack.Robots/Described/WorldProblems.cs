namespace Knack.Robots;

/// <summary>Compares the names that a project uses with those that its described world has.</summary>
internal static class WorldProblems
{
    /// <summary>The project puts this in place of a check, and answers it without the robot.</summary>
    private const string Operator = "operator";

    public static IEnumerable<string> Find(World world, Repertoire repertoire)
    {
        IEnumerable<string> behaviours = repertoire.Behaviours.Concat(repertoire.Skills.Select(skill => skill.Basic))
            .Where(behaviour => !behaviour.IsVoid).Select(behaviour => behaviour.Name);
        IEnumerable<string> sensing = repertoire.Sensing.Select(action => action.Name);
        IEnumerable<string> checks = repertoire.Skills.Select(skill => skill.Success).Where(name => name != Operator);
        return Missing("behaviour", behaviours, world.Behaviours.Select(behaviour => behaviour.Name))
            .Concat(Missing("sensing action", sensing, world.Sensing.Select(action => action.Name)))
            .Concat(Missing("check", checks, world.Checks.Keys))
            .Concat(repertoire.Skills.SelectMany(skill => Missing(
                "state", skill.States.Where(state => IndexedWorld.Of(world).Named(skill.Name, state) is null), world.States)))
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

    /// <summary>The states in which the skill may come to sense: all that its preparations lead to from a start state.</summary>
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
            foreach (int next in behaviours.SelectMany(each => Successors(each, state)))
            {
                if (reached.Add(next))
                {
                    open.Enqueue(next);
                }
            }
        }

        return reached;

        bool MayUse(string name) => skill.Behaviours?.Contains(name) ?? true;
    }

    private static int[] Successors(IndexedBehaviour behaviour, int state) =>
        [.. behaviour.Effects[state]?.Outcomes ?? [], .. behaviour.Fault?.Outcomes ?? []];
}
