namespace Knack.Skills;

/// <summary>Finds what is wrong with a skill's undoing behaviour. The paths begin within the skill.</summary>
internal static class UndoProblems
{
    public static IEnumerable<RepertoireProblem> Find(Repertoire repertoire, Skill skill)
    {
        if (skill.Undo is not { } undo)
        {
            yield break;
        }

        // A skill may be named after its basic behaviour, and then the name is the robot's too.
        bool isBasic = repertoire.Skills.Any(each => each.Basic.Name == undo.Name);
        if (!isBasic && repertoire.Skills.Any(each => each.Name == undo.Name))
        {
            yield return new(
                $"'{undo.Name}' is a skill. 'undo' names a behaviour of the robot, a taught motion or void.", "undo");
        }

        // A varied motion undoes as it was taught.
        if (undo.ArgParameters is [Parameter first, ..])
        {
            string cure = $"undo: {{name: {undo.Name}, args: {{{first.Name}: ...}}}}";
            yield return new(
                $"Knack chooses no parameters for an undoing behaviour. Give '{first.Name}' a fixed value under 'args': {cure}.",
                "undo",
                "parameters");
        }

        if (!undo.IsVoid && skill.Forbids(undo.Name))
        {
            yield return new(
                "The skill's own undoing behaviour can be forbidden only in given states or ranges.", "forbidden", undo.Name);
        }
    }

    /// <summary>What is allowed, but cannot be meant.</summary>
    public static IEnumerable<string> Warnings(Repertoire repertoire, Skill skill)
    {
        if (skill is { Starts: not null, Undo: null })
        {
            yield return $"'starts' of '{skill.Name}' has no effect, because the skill has no 'undo' and so makes no starts. "
                + "Write 'undo: void' if there is nothing to put back.";
        }

        bool isGuarded = skill.Forbidden.Any(rule => rule.Behaviour == skill.Undo?.Name);
        if (isGuarded && skill.Basic.Grasps && !repertoire.SensingOf(skill).Any(action => action.SuitsGrasp))
        {
            yield return $"'{skill.Undo!.Name}' can never undo '{skill.Name}'. Its prohibition needs a reading while the hand is "
                + "full, and no sensing action has 'suits-grasp: true'.";
        }
    }
}
