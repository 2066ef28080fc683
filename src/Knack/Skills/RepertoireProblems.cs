using Knack.Common;

namespace Knack.Skills;

/// <summary>A contradiction in a repertoire. Its path is in the project file's keys, so that the line can be found.</summary>
internal sealed record RepertoireProblem(string Cause, params IReadOnlyList<string> Path);

/// <summary>Finds what is wrong with a repertoire before any robot moves.</summary>
internal static class RepertoireProblems
{
    public static IEnumerable<RepertoireProblem> Find(Repertoire repertoire) =>
        Names(repertoire).Concat(Circles(repertoire)).Concat(NumberProblems.Find(repertoire))
            .Concat(HintProblems.Find(repertoire))
            .Concat(repertoire.Skills.SelectMany(skill =>
            References(repertoire, skill).Concat(Haptics(repertoire, skill)).Concat(DiscoveryProblems.Find(repertoire, skill))
                .Concat(Prohibitions(repertoire, skill))
                .Concat(ParameterProblems.OfArguments(repertoire, skill))
                .Concat(UndoProblems.Find(repertoire, skill))
                .Concat(StartProblems.Find(repertoire, skill))
                .Select(problem => problem with { Path = ["skills", skill.Name, .. problem.Path] })));

    private static IEnumerable<RepertoireProblem> Names(Repertoire repertoire)
    {
        HashSet<string> behaviours = [];
        HashSet<string> sensing = [];
        foreach ((string section, string name) in repertoire.Behaviours.Select(each => ("behaviours", each.Name))
            .Concat(repertoire.Skills.Select(each => ("skills", each.Name)))
            .Concat(repertoire.Sensing.Select(each => ("sensing", each.Name))))
        {
            if (name == (section == "sensing" ? SensingAction.None.Name : Behaviour.Void.Name))
            {
                yield return new($"'{name}' is built in. Remove it here, or give yours another name.", section, name);
            }
            else if (!(section == "sensing" ? sensing : behaviours).Add(name))
            {
                yield return new(
                    $"The name '{name}' is used twice; skills serve as behaviours, so they share names. Rename one.",
                    section,
                    name);
            }
        }

        foreach (SensingAction action in repertoire.Sensing.Where(
            action => action.Reports is { } states && (states.Count == 0 || Repeats(states))))
        {
            yield return new("List at least one state, and each only once.", "sensing", action.Name, "reports");
        }
    }

    private static IEnumerable<RepertoireProblem> Circles(Repertoire repertoire)
    {
        CallGraph graph = new();
        return
            from skill in repertoire.Skills
            from callee in skill.Behaviours ?? []
            where repertoire.Skills.Any(other => other.Name == callee) && !graph.TryAdd(skill.Name, callee)
            select new RepertoireProblem(
                $"The skills are circular: '{skill.Name}' uses "
                + (callee == skill.Name ? "itself" : $"'{callee}', which leads back to it")
                + ". Remove one of the uses.", "skills", skill.Name, "behaviours", callee);
    }

    private static IEnumerable<RepertoireProblem> References(Repertoire repertoire, Skill skill)
    {
        IEnumerable<string> sensing = repertoire.Sensing.Append(SensingAction.None).Select(each => each.Name);
        IEnumerable<string> behaviours = repertoire.Behaviours.Select(each => each.Name);
        IEnumerable<RepertoireProblem> problems =
        [
            .. Unknown("behaviour or skill", skill.Behaviours, Callable(repertoire).Append(Behaviour.Void.Name), "behaviours"),
            .. Unknown("sensing action", skill.Sensing, sensing, "sensing"),
            .. Unknown("behaviour", skill.Cycle is null ? null : [skill.Cycle], behaviours, "cycle"),
        ];
        return skill.TargetSuccess is > 0 and < 1
            ? problems
            : problems.Append(new("No evidence can support this target. Use a value above 0 and below 1.", "target-success"));
    }

    private static IEnumerable<RepertoireProblem> Haptics(Repertoire repertoire, Skill skill)
    {
        List<SensingAction> named = [.. repertoire.Sensing.Where(action => skill.Sensing?.Contains(action.Name) == true)];
        foreach (SensingAction action in named.Where(action => skill.NeedsGrasp && !action.SuitsGrasp))
        {
            yield return new(
                $"The skill needs a grasp, which '{action.Name}' would destroy. If it would not, give it 'suits-grasp: true'.",
                "sensing",
                action.Name);
        }

        foreach (SensingAction action in named.Where(action =>
            action.Records && skill.States.Count == 0 && !skill.DiscoversStates))
        {
            yield return new(
                $"'{action.Name}' answers with recordings, so the skill needs 'states' to collect them in.",
                "sensing",
                action.Name);
        }

        if (Repeats(skill.States))
        {
            yield return new("List each state only once.", "states");
        }

        if (skill.RecordingsPerState < 2)
        {
            yield return new("Cross-validation needs at least 2 recordings a state.", "recordings-per-state");
        }

        if (skill.Cycle is not null && skill.Forbidden.Any(rule => rule.Behaviour == skill.Cycle))
        {
            yield return new(
                $"'{skill.Cycle}' would run in every state, but it is forbidden. Remove 'cycle', or the prohibition.", "cycle");
        }

        IEnumerable<string> recorded = repertoire.SensingOf(skill).Where(action => action.Records)
            .Select(action => action.Name);
        foreach ((string sensing, IReadOnlyList<LabelledRecording> recordings) in skill.Recordings)
        {
            if (!recorded.Contains(sensing))
            {
                yield return new(
                    $"The skill does not classify recordings of '{sensing}'. {Spelling.Suggest(sensing, recorded)}",
                    "recordings",
                    sensing);
            }
            else if (skill.States.FirstOrDefault(state => recordings.Count(each => each.State == state) < 2) is { } rare)
            {
                yield return new(
                    $"The state '{rare}' has fewer than 2 recordings here. Each state needs a folder of its name.",
                    "recordings",
                    sensing);
            }
        }
    }

    private static IEnumerable<RepertoireProblem> Prohibitions(Repertoire repertoire, Skill skill)
    {
        IEnumerable<string> moves = Callable(repertoire).Union(repertoire.Requested.Select(each => each.Name));
        IEnumerable<string> sensed = repertoire.SensingOf(skill).Where(action => action.Measures is null)
            .SelectMany(action => action.Reports ?? skill.States).Distinct();
        IEnumerable<RepertoireProblem> problems =
        [
            .. Unknown("behaviour or skill", skill.Forbidden.Select(rule => rule.Behaviour), moves, "forbidden"),
            .. skill.Forbidden.Where(_ => !skill.DiscoversStates)
                .SelectMany(rule => Unknown("perceptual state", rule.States, sensed, "forbidden", rule.Behaviour)),
        ];
        return skill.Forbids(skill.Basic.Name)
            ? problems.Append(
                new("The skill's own basic behaviour can be forbidden only in given states.", "forbidden", skill.Basic.Name))
            : problems;
    }

    private static IEnumerable<string> Callable(Repertoire repertoire) =>
        repertoire.Behaviours.Select(each => each.Name).Concat(repertoire.Skills.Select(each => each.Name));

    private static bool Repeats(IReadOnlyList<string> names) => names.Distinct().Count() < names.Count;

    private static IEnumerable<RepertoireProblem> Unknown(
        string sort, IEnumerable<string>? used, IEnumerable<string> known, params string[] path) =>
        (used ?? []).Except(known)
            .Select(name => new RepertoireProblem($"Unknown {sort} '{name}'. {Spelling.Suggest(name, known)}", [.. path, name]));
}
