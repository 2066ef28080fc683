using System.Globalization;
using Knack.Common;
using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>
/// What cells must agree on to learn from each other's rollouts: what the names in the project file mean, and how they learn.
/// It is a value for each path of keys, whose parts are separated by line breaks.
/// </summary>
internal static class CellSetup
{
    private const int MostDifferencesTold = 10;
    private const string Learning = "learner", Bridge = "rosbridge", UndoOf = "undo of ";

    private static readonly string[] Sections = ["behaviours", "sensing", "skills", "paper"];

    /// <summary>These say nothing of what a robot does, or lead to a place on one machine.</summary>
    private static readonly string[] OwnKeys = ["timeout", "aliases", "recordings", "rules"];

    /// <param name="root">The project file.</param>
    /// <param name="repertoire">What was read from it.</param>
    /// <param name="options">How the cell learns, or null if it only runs skills.</param>
    public static Dictionary<string, string> Of(YamlValue root, Repertoire repertoire, AgentOptions? options)
    {
        Dictionary<string, string> setup = [];
        foreach (string section in Sections)
        {
            AddEntries(setup, [section], root[section]?.Mapping ?? []);
        }

        List<(string Name, Behaviour Behaviour)> behaviours =
        [
            .. repertoire.Behaviours.Concat(repertoire.Skills.Select(skill => skill.Basic)).Select(each => (each.Name, each)),
            .. repertoire.Skills.Where(skill => skill.Undo is not null).Select(skill => (UndoOf + skill.Name, skill.Undo!)),
        ];
        foreach ((string name, Behaviour behaviour) in behaviours)
        {
            if (behaviour.Trajectory is { } path)
            {
                // To five digits, so that another processor's last bits do not pass for another motion.
                double sum = path.Values.ToArray().Select((value, i) => value * (i + 1)).Sum();
                setup[$"motions\n{name}"] = FormattableString.Invariant($"a path with the checksum {sum:G5}");
            }

            foreach (Parameter varied in behaviour.Varied?.Parameters ?? [])
            {
                setup[$"motions\n{name}\n{varied.Name}"] = Skills.SkillArguments.RangeOf(varied);
            }
        }

        IEnumerable<(string Name, string? Wiring)> wired =
        [
            .. behaviours.Select(each => (each.Name, each.Behaviour.Wiring)),
            .. repertoire.Sensing.Select(each => (each.Name, each.Wiring)),
            .. repertoire.Skills.Select(each => (each.Success, each.CheckWiring)),
        ];
        foreach ((string name, string? wiring) in wired.Where(each => each.Wiring is not null))
        {
            (setup[Bridge], setup[$"{Bridge}\n{name}"]) = ("", $"'{wiring}'");
        }

        if (options is not null)
        {
            setup[Learning] =
                options.Learner.Name + (options.Boredom ? "" : " --no-boredom") + (options.Creativity ? "" : " --no-creativity");
            foreach (Skill skill in repertoire.Skills.Where(each => each.Rules is not null))
            {
                setup[$"{Learning}\nrules of {skill.Name}"] = $"a text with the checksum {Digest.Of(skill.Rules!.Text)[..8]}";
            }
        }

        return setup;
    }

    /// <exception cref="InputException">The two differ. The message has a line for each difference.</exception>
    public static void RequireAgreement(
        Dictionary<string, string> mine, string cell, Dictionary<string, string> theirs, string file)
    {
        bool bothPlay = mine.ContainsKey(Learning) && theirs.ContainsKey(Learning);
        IEnumerable<string> keys = mine.Keys.Union(theirs.Keys).Where(key => bothPlay || !IsOnlyForPlay(key));
        List<string> differences = [.. keys.Select(key => Difference(key, mine, theirs)).OfType<string>()];
        if (differences.Count > 0)
        {
            IEnumerable<string> more =
                differences.Count > MostDifferencesTold ? [$"and {differences.Count - MostDifferencesTold} more"] : [];
            throw new InputException(
                $"This cell disagrees with {(cell == "" ? "the unnamed one" : $"'{cell}'")}, which is at work on the same store:"
                + string.Concat(differences.Take(MostDifferencesTold).Concat(more).Select(line => $"\n  {line}"))
                + "\nNothing was moved. Make the two agree, or stop the other cells before you change the project.",
                file);
        }
    }

    /// <summary>A cell that only runs skills does not undo anything, make starts or try for quicker runs.</summary>
    private static bool IsOnlyForPlay(string key) => key.Split('\n') switch
    {
        ["skills", _, "undo" or "starts" or "minimise", ..] => true,
        ["motions" or Bridge, string name] => name.StartsWith(UndoOf, StringComparison.Ordinal),
        _ => false,
    };

    /// <summary>What one side lacks is told once, and not again for each key within it.</summary>
    private static string? Difference(string key, Dictionary<string, string> mine, Dictionary<string, string> theirs)
    {
        string parent = key[..Math.Max(key.LastIndexOf('\n'), 0)];
        string name = key.Replace('\n', '.');
        return (mine.GetValueOrDefault(key), theirs.GetValueOrDefault(key)) switch
        {
            ({ } here, { } there) => here == there ? null : $"{name} is {here} here, and {there} there",
            _ when key is Learning or Bridge || mine.ContainsKey(parent) != theirs.ContainsKey(parent) => null,
            (null, _) => $"{name} is missing here",
            _ => $"{name} is only here",
        };
    }

    private static void AddEntries(
        Dictionary<string, string> setup, string[] path, IReadOnlyList<(YamlValue Key, YamlValue Value)> entries)
    {
        foreach ((YamlValue key, YamlValue value) in entries)
        {
            if (path is not ([_, _] or [_, _, "basic" or "undo"]) || !OwnKeys.Contains(key.Text()))
            {
                string[] inner = [.. path, key.Text()];
                setup[string.Join('\n', inner)] = Text(value);
                AddEntries(setup, inner, value.Mapping ?? []);
            }
        }
    }

    private static string Text(YamlValue value) =>
        value.Mapping is not null || value.IsNull ? "{...}"
        : value.Sequence is { } items
            ? $"[{string.Join(", ", items.Select(item => item.Mapping is null ? Text(item) : $"{item.Json()}"))}]"
        : double.TryParse(value.Scalar, CultureInfo.InvariantCulture, out double number) && !value.Quoted
            ? number.ToString(CultureInfo.InvariantCulture)
        : value.Scalar!;
}
