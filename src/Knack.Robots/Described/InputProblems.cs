using Knack.Common;

namespace Knack.Robots;

/// <summary>Compares a project's parameters and arguments with those of its described world.</summary>
internal static class InputProblems
{
    public static IEnumerable<string> OfParameters(World world, Behaviour behaviour)
    {
        if (world.Behaviours.FirstOrDefault(each => each.Name == behaviour.Name) is not { } described)
        {
            return [];
        }

        string owner = $"In the world, '{behaviour.Name}'";
        List<WorldInput> known =
            [.. described.Parameters.Select(name => new WorldInput(name, described.Choices.GetValueOrDefault(name)))];
        IEnumerable<string> lacking =
            from input in known.ExceptBy(behaviour.Parameters.Select(each => each.Name), each => each.Name)
            where Occasion.Given(behaviour, input.Name) is not { } given || !input.Accepts(given)
            select $"{owner} needs '{input.Name}'. In the project, give it " + (input.Choices is null
                ? "a range under 'parameters' or a number under 'args'."
                : $"choices under 'parameters', or one of {Words.List(input.Choices)} under 'args'.");

        // The robot gets what varies a motion only as a path, so a world may leave that out.
        IEnumerable<Parameter> sent =
            behaviour.Parameters.Where(each => !behaviour.Varies(each.Name) || described.Parameters.Contains(each.Name));
        return sent.SelectMany(each => Mismatch(owner, "parameter", each, known)).Concat(lacking);
    }

    public static IEnumerable<string> OfArguments(World world, Repertoire repertoire, Skill skill)
    {
        foreach (string mismatch in skill.Arguments.SelectMany(each => Mismatch("The world", "argument", each, world.Arguments)))
        {
            yield return mismatch;
        }

        List<string> given = [.. skill.Arguments.Select(each => each.Name)];
        IEnumerable<string> needed = UsedByCheck(world, skill.Success).Concat(UsedBy(world, skill.Basic));
        foreach (string name in needed.Intersect(world.Arguments.Select(each => each.Name)).Except(given))
        {
            yield return $"In the world, the skill '{skill.Name}' needs the argument '{name}'. List it under its 'arguments'.";
        }

        IEnumerable<Behaviour> moves = repertoire.Behaviours.Where(each => skill.MayUse(each.Name)).Append(skill.Basic);
        if (skill.Undo is not null && moves.FirstOrDefault(move => UsedBy(world, move).Intersect(given).Any()) is { } deaf)
        {
            yield return $"In the world, '{deaf.Name}' uses an argument of '{skill.Name}', but with 'undo' no reset tells it. "
                + "Move that condition to the check's 'when'.";
        }
    }

    private static IEnumerable<string> Mismatch(string owner, string sort, Parameter declared, IReadOnlyList<WorldInput> known)
    {
        string name = declared.Name;
        if (known.FirstOrDefault(each => each.Name == name) is not { } input)
        {
            yield return $"{owner} has no {sort} '{name}'. {Spelling.Suggest(name, known.Select(each => each.Name))}";
        }
        else if (declared.Choices is null && input.Choices is not null)
        {
            yield return $"{owner} has choices for '{name}', but the project has a range. List the same choices in both.";
        }
        else if (declared.Choices?.FirstOrDefault(choice => !input.Accepts(choice)) is { } unknown)
        {
            yield return $"{owner} has no choice '{unknown}' for '{name}'. List it under that {sort}'s 'choices'.";
        }
    }

    private static IEnumerable<string> UsedByCheck(World world, string check) => (world.Goals.GetValueOrDefault(check) ?? [])
        .SelectMany(region => region.Names)
        .Concat(world.Scores.GetValueOrDefault(check)?.Of?.Names ?? []);

    private static IEnumerable<string> UsedBy(World world, Behaviour behaviour) => world.Behaviours
        .Where(each => each.Name == behaviour.Name)
        .SelectMany(each => each.Names.Except(each.Parameters));
}
