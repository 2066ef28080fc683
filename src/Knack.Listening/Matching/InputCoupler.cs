using Knack.Common;

namespace Knack.Listening.Matching;

/// <summary>The paper's input coupler: it turns a command into a distribution over skills.</summary>
internal sealed class InputCoupler
{
    private const int MostWords = 40, MostCharacters = 2000;
    private const int MostCandidates = 5;
    private const double LeastShare = 0.25;

    private readonly List<Phrase> phrases;
    private readonly HashSet<string> names, vocabulary, arguments;

    public InputCoupler(IReadOnlyList<Skill> skills)
    {
        phrases = Phrase.Of(skills);
        names = [.. skills.Select(skill => skill.Name)];
        vocabulary = [.. phrases.SelectMany(phrase => phrase.Words)];
        arguments = [.. skills.SelectMany(skill => skill.Arguments).Select(argument => argument.Name)];
    }

    /// <summary>Whether the command holds a word for stopping anywhere, even a mistyped or negated one.</summary>
    public bool SaysStop(string text) => Wording.Words(text).Any(word => Wording.Stop.Contains(word)
        || (!vocabulary.Contains(word) && word[0] == 's' && Spelling.Distance(string.Concat(word.Distinct()), "stop") <= 1));

    /// <summary>A typed line, in which a word such as slot=120 gives an argument if any skill has one of that name.</summary>
    public Interpretation InterpretTyped(string text)
    {
        ILookup<bool, string> byGiving = text.Split(' ', '\t').ToLookup(GivesArgument);
        string[] assignments = [.. byGiving[true]];
        if (assignments.Length == 0)
        {
            return Interpret(text);
        }

        return assignments.Any(SaysStop)
            ? Interpretation.Of(Meaning.Stop)
            : Interpret(string.Join(' ', byGiving[false])) with { Assignments = assignments };
    }

    public Interpretation Interpret(string text)
    {
        string[] words = Wording.Words(text);
        if (words.Length is 0 or > MostWords || text.Length > MostCharacters)
        {
            return Interpretation.Of(SaysStop(text) ? Meaning.Stop : Meaning.Unknown);
        }

        var fits = phrases.Select(phrase => (phrase, Result: phrase.Compare(words, vocabulary)))
            .Select(each => (each.phrase.Skill, each.Result.Fit, each.Result.Share))
            .Where(each => each.Fit != Fit.None && each.Share >= LeastShare)
            .OrderByDescending(each => (each.Skill == text.Trim(), each.Fit, each.Share))
            .DistinctBy(each => each.Skill).ToList();

        // A whole name such as "fit-door-stop" or "pour-without-spilling" is no order to stop and no negation.
        Fit best = fits.Count > 0 ? fits[0].Fit : Fit.None;
        if (!(best == Fit.Exact && words.Length > 1) && ControlWord(text, words) is { } control)
        {
            return Interpretation.Of(control);
        }

        if (best > Fit.Doubtful)
        {
            fits = names.Contains(text.Trim())
                ? fits[..1]
                : fits.FindAll(each => each.Fit == best && each.Share == fits[0].Share);
        }

        bool certain = best > Fit.Doubtful && fits.Count == 1 && (names.Contains(text.Trim()) || !Wording.IsQuestion(text));
        fits = [.. fits.Take(MostCandidates)];
        double total = fits.Sum(each => each.Share);
        return new Interpretation(
            best == Fit.None ? Meaning.Unknown : certain ? Meaning.Skill : Meaning.Ambiguous,
            fits.ConvertAll(each => new Candidate(each.Skill, each.Share / total)));
    }

    private bool GivesArgument(string word) => word.Split('=') is [string name, _, ..] && arguments.Contains(name);

    private Meaning? ControlWord(string text, string[] words)
    {
        string[] bare = [.. words.Where(word => word is not ("please" or "thanks"))];
        return SaysStop(text) ? Meaning.Stop
            : bare.Length > 0 && bare.All(Wording.No.Contains) ? Meaning.No
            : bare.Length > 0 && bare.All(Wording.Yes.Contains) && !Wording.IsQuestion(text) ? Meaning.Yes
            : words.Any(Wording.Negations.Contains) ? Meaning.Negated
            : null;
    }
}
