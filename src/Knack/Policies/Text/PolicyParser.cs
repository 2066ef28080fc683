using Knack.Skills;

namespace Knack.Policies;

/// <summary>Reads a policy: a rule or a note on each line.</summary>
internal sealed class PolicyParser
{
    public const int MostCharacters = 500_000;
    public const int MostRules = 2_000;

    private readonly RuleNames names;
    private readonly List<Rule> rules = [];
    private readonly Dictionary<string, int> lead = [];
    private readonly List<string> once = [];
    private int? maxReadings;
    private int? maxTries;
    private bool isMeantEmpty;

    private PolicyParser(RuleNames names) => this.names = names;

    /// <inheritdoc cref="PolicyText.Parse"/>
    public static RulePolicy Parse(string text, RuleNames names, string file)
    {
        if (text.Length > MostCharacters)
        {
            throw new InputException($"Rules may have at most {MostCharacters} characters, but these have {text.Length}.", file);
        }

        PolicyParser parser = new(names);
        foreach ((int index, string line) in text.TrimStart('\uFEFF').Split('\n').Index())
        {
            parser.Read(new(line.TrimEnd('\r'), file, index + 1));
        }

        if (parser.rules.Count == 0 && !parser.isMeantEmpty)
        {
            throw new InputException($"There is no rule. The shortest is 'Always: {RuleNames.NameOfTry(names.Basic)}.'", file);
        }

        return new(parser.rules, parser.maxReadings ?? 1, parser.maxTries ?? 1, parser.lead, parser.once);
    }

    private static int Limit(LineReader line, int? earlier, int most) =>
        earlier is null ? line.Count(most) : throw line.Fault(line.Next, "An earlier line has set this limit.");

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
            line.Expect(".");
        }

        List<Condition> when = Conditions(line);
        rules.Add(new CallParser(line, names).Rule(when));
    }

    private List<Condition> Conditions(LineReader line)
    {
        if (line.Takes("Always") || line.Takes("Otherwise"))
        {
            line.Expect(":");
            return [];
        }

        if (line.Takes("If possible:"))
        {
            return [];
        }

        if (!line.Takes("If"))
        {
            throw line.Expected("a note, or a rule that begins with 'If', 'Otherwise' or 'Always'");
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
        if (line.Next.Kind == TokenKind.Quoted)
        {
            ReadLead(line);
        }
        else if (line.Takes(RuleWording.Once))
        {
            ReadOnce(line);
        }
        else if (line.Takes(RuleWording.Tries))
        {
            maxTries = Limit(line, maxTries, Skill.MaxBehaviours);
            line.Expect("tries");
            _ = line.Takes($". {RuleWording.TriesBlind}");
        }
        else if (line.Takes(RuleWording.Readings))
        {
            maxReadings = Limit(line, maxReadings, NumberProblems.MaxReadings);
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

        if (!lead.TryAdd(sensing, line.Count(NumberProblems.MaxReadings)))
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
