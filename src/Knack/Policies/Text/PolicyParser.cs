using System.Text.RegularExpressions;
using Knack.Skills;

namespace Knack.Policies;

/// <summary>Reads a policy: a rule or a note on each line.</summary>
internal sealed partial class PolicyParser
{
    public const int MostCharacters = 500_000;
    public const int MostRules = 2_000;

    private readonly RuleNames names;
    private readonly RuleLimits? limits;
    private readonly List<Rule> rules = [];
    private readonly Dictionary<string, int> lead = [];
    private readonly List<string> once = [];
    private int? maxReadings;
    private int? maxTries;
    private bool isMeantEmpty;

    private PolicyParser(RuleNames names)
    {
        this.names = names;
        limits = names.Skill is { } skill ? new(skill) : null;
    }

    /// <inheritdoc cref="PolicyText.Parse"/>
    public static RulePolicy Parse(string text, RuleNames names, string file)
    {
        if (text.Length > MostCharacters)
        {
            throw new InputException($"Rules may have at most {MostCharacters} characters, but these have {text.Length}.", file);
        }

        PolicyParser parser = new(names);
        foreach ((int index, string line) in LineEnd().Split(text.TrimStart('\uFEFF')).Index())
        {
            parser.Read(new(line, file, index + 1));
        }

        if (parser.rules.Count == 0 && !parser.isMeantEmpty)
        {
            throw new InputException($"There is no rule. The shortest is 'Always: {RuleNames.NameOfTry(names.Basic)}.'", file);
        }

        return parser.Policy();
    }

    [GeneratedRegex(@"\r\n?|\n")]
    private static partial Regex LineEnd();

    private static void RequireUnset(LineReader line, int? earlier)
    {
        if (earlier is not null)
        {
            throw line.Fault(line.Next, "An earlier line has set this limit.");
        }
    }

    private RulePolicy Policy()
    {
        int tries = maxTries ?? names.Skill?.MaxTries ?? 1;
        int readings = maxReadings ?? limits?.ReadingsWithoutNote(new(rules, 1, tries, lead)) ?? 1;
        return new(rules, readings, tries, lead, once);
    }

    private int CountOfReadings(LineReader line)
    {
        Token start = line.Next;
        int count = line.Count(NumberProblems.MaxReadings);
        return limits?.AgainstReadings(count) is { } cause ? throw line.Fault(start, cause) : count;
    }

    private int CountOfTries(LineReader line)
    {
        Token start = line.Next;
        int count = line.Count(Skill.MaxBehaviours);
        return limits?.AgainstTries(count) is { } cause ? throw line.Fault(start, cause) : count;
    }

    private void Read(LineReader line)
    {
        if (line.IsAtEnd)
        {
            return;
        }

        if (!TakesNote(line))
        {
            ReadRule(line);
        }

        _ = line.Takes(".");
        if (!line.IsAtEnd)
        {
            throw line.Expected("the end of the line");
        }
    }

    /// <summary>The rules count in the order of their lines, whatever their numbers say.</summary>
    private void ReadRule(LineReader line)
    {
        if (rules.Count == MostRules)
        {
            throw line.Fault(line.Next, $"A policy may have at most {MostRules} rules.");
        }

        if (line.Next.Kind == TokenKind.Number)
        {
            _ = line.Number();
            line.Expect(line.Sees(")") ? ")" : ".");
        }

        Token start = line.Next;
        List<Condition> when = Conditions(line);
        Rule rule = new CallParser(line, names).Rule(when);
        if (limits?.Against(rule) is { } cause)
        {
            throw line.Fault(start, cause);
        }

        rules.Add(limits is null ? rule : RuleLimits.WithoutVoid(rule));
    }

    private List<Condition> Conditions(LineReader line)
    {
        if (line.TakesOpening("Always") || line.TakesOpening("Otherwise") || line.TakesOpening("Else"))
        {
            line.Expect(":");
            return [];
        }

        if (line.TakesOpening("If possible:"))
        {
            return [];
        }

        if (!line.TakesOpening("If"))
        {
            bool isOnlySteps = names.IsStep(line.Next.Text) || line.Sees("(", after: 1) || line.Sees(",", after: 1);
            return isOnlySteps
                ? []
                : throw line.Expected("steps, a note, or a rule that begins with 'If', 'Otherwise' or 'Always'");
        }

        ConditionParser parser = new(line, names);
        List<Condition> when = [parser.Condition()];
        while (line.Takes("and"))
        {
            when.Add(parser.Condition());
        }

        return line.Takes(":") ? when : throw line.Expected("'and' or ':'");
    }

    private bool TakesNote(LineReader line)
    {
        if (line.Sees("is", after: 1) && (line.Next.Kind == TokenKind.Quoted || names.SensingNamed(line.Next.Text) is not null))
        {
            ReadLead(line);
        }
        else if (line.Takes(RuleWording.Once))
        {
            ReadOnce(line);
        }
        else if (line.Takes(RuleWording.Tries))
        {
            RequireUnset(line, maxTries);
            maxTries = CountOfTries(line);
            line.Expect("tries");
            _ = line.Takes($". {RuleWording.TriesBlind}");
        }
        else if (line.Sees(RuleWording.OneTry))
        {
            RequireUnset(line, maxTries);
            line.Expect(RuleWording.OneTry);
            maxTries = 1;
        }
        else if (line.Takes(RuleWording.Readings))
        {
            RequireUnset(line, maxReadings);
            maxReadings = CountOfReadings(line);
            line.Expect(line.Sees("reading") ? "reading" : "readings");
        }
        else if (line.Takes(RuleWording.NoRule))
        {
            isMeantEmpty = true;
        }
        else
        {
            return false;
        }

        return true;
    }

    private void ReadLead(LineReader line)
    {
        Token start = line.Next;
        string sensing = new NameReader(line, names).Sensing().Name;
        bool isVoted = line.Takes(RuleWording.Voted);
        if (!isVoted && !line.Takes(RuleWording.Averaged))
        {
            throw line.Expected($"'{RuleWording.Voted}' or '{RuleWording.Averaged}'");
        }

        if (!lead.TryAdd(sensing, CountOfReadings(line)))
        {
            throw line.Fault(start, $"An earlier line says how often '{sensing}' is read.");
        }

        line.Expect(isVoted ? "readings" : "times and averaged");
    }

    private void ReadOnce(LineReader line)
    {
        NameReader known = new(line, names);
        do
        {
            once.Add(known.Behaviour().Name);
        }
        while (line.Takes(",") || line.Takes("and"));
        line.Expect(line.Sees("is") ? "is not repeated" : "are not repeated");
    }
}
