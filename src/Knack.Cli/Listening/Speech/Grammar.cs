using System.Globalization;

namespace Knack.Cli;

/// <summary>
/// What the recogniser may hear: any sequence of the project's phrases, control words and single phones. Without the phones it
/// would take every sound for the nearest skill; and as a sequence, "stop" is found in the middle of a sentence.
/// </summary>
internal sealed class Grammar
{
    private const double PhoneProbability = 0.002, ControlProbability = 0.01;

    private static readonly string[] Phones =
        "AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH UW V W Y Z ZH".Split(' ');

    private static readonly string[] ControlPhrases =
        [.. Wording.Stop, "yes", "confirm", "no", "dont", "do not", "never", "please"];

    private readonly List<string> words;

    public Grammar(IReadOnlyList<Skill> skills, Pronunciations pronunciations)
    {
        List<Phrase> phrases = Phrase.Of(skills).FindAll(phrase => phrase.Words.All(word => pronunciations.Of(word).Count > 0));
        List<string[]> sentences = [.. phrases.SelectMany(phrase => Variants(phrase.Words, pronunciations))
            .Concat(ControlPhrases).Distinct().Select(sentence => sentence.Split(' '))];
        words = [.. sentences.SelectMany(sentence => sentence).Distinct()];
        Unspeakable = [.. skills.Select(skill => skill.Name).Except(phrases.Select(phrase => phrase.Skill))];

        // Words go by number, so that nothing in a user's names can be syntax to the recogniser.
        Dictionary =
        [
            .. words.SelectMany((word, number) => pronunciations.Of(word)
                .Select((phones, way) => $"w{number}{(way == 0 ? "" : $"({way + 1})")} {phones}")),
            .. Phones.Select(phone => $"p{phone} {phone}"),
        ];
        Commands = Describe(sentences);
        StopOnly = Describe([.. Wording.Stop.Select(word => new[] { word })]);
    }

    /// <summary>The lines of the pronouncing dictionary.</summary>
    public IReadOnlyList<string> Dictionary { get; }

    /// <summary>The lines of the grammar, in Sphinx's finite-state format.</summary>
    public IReadOnlyList<string> Commands { get; }

    /// <summary>The same without the skills, so that a "stop" cannot be mistaken for one.</summary>
    public IReadOnlyList<string> StopOnly { get; }

    /// <summary>The skills for which neither name nor alias can be pronounced.</summary>
    public IReadOnlyList<string> Unspeakable { get; }

    /// <summary>The word behind one of the recogniser's tokens, or null for a stray phone.</summary>
    public string? WordOf(string token) =>
        token[0] == 'w' ? words[int.Parse(token.AsSpan(1), CultureInfo.InvariantCulture)] : null;

    /// <summary>"Open door" is also said as "open the door", and "book grasping" as "grasp the book".</summary>
    private static IEnumerable<string> Variants(string[] phrase, Pronunciations pronunciations)
    {
        string plain = string.Join(' ', phrase);
        if (phrase is not [string first, string second] || !(first + second).All(char.IsLetter))
        {
            return [plain];
        }

        List<string> verbs = second[^1] is 's' or 'e' ? [] : [.. Wording.Verbs(second).Where(pronunciations.Knows)];
        bool noun = verbs.Count > 0
            && (second.Length - Wording.Stem(second).Length > 1 || second.EndsWith("ly", StringComparison.Ordinal));
        return noun ? [plain, .. verbs.Select(verb => $"{verb} the {first}")] : [plain, $"{first} the {second}"];
    }

    /// <summary>Short control words fit any scrap of sound, so they get a handicap; all but "stop".</summary>
    private static double Likelihood(string[] sentence) =>
        sentence is not ["stop"] && ControlPhrases.Contains(string.Join(' ', sentence)) ? ControlProbability : 1;

    private List<string> Describe(List<string[]> sentences)
    {
        List<string> transitions = [.. Phones.Select(phone => $"TRANSITION 0 0 {PhoneProbability} p{phone}")];
        int states = 1;
        foreach (string[] sentence in sentences)
        {
            for (int k = 0, from = 0; k < sentence.Length; k++)
            {
                int to = k == sentence.Length - 1 ? 0 : states++;
                transitions.Add($"TRANSITION {from} {to} {(k > 0 ? 1 : Likelihood(sentence))} w{words.IndexOf(sentence[k])}");
                from = to;
            }
        }

        return ["FSG_BEGIN commands", $"NUM_STATES {states}", "START_STATE 0", "FINAL_STATE 0", .. transitions, "FSG_END"];
    }
}
