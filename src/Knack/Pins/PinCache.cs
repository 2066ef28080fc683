using Knack.Hierarchy;

namespace Knack.Pins;

/// <summary>Gives each skill's pin as the journal has it now, so that another process's pin holds from the next run on.</summary>
internal sealed class PinCache(Repertoire repertoire, Journal journal)
{
    private readonly Dictionary<string, Entry> entries = [];

    /// <summary>Whether the repertoire lacks its motions and recordings, so that nothing but a pin may be run.</summary>
    public bool AreRequired { get; set; }

    /// <exception cref="InputException">There is no such skill, or its pin cannot be read.</exception>
    public Pin? Of(string skill) => Find(skill)?.Pin;

    /// <exception cref="InputException">As above, or the project contradicts the pin.</exception>
    public ExecutableSkill? ToRun(string skill) => Find(skill) is { } entry
        ? entry.Executable ??= PinBinder.Bind(entry.Pin, repertoire)
        : AreRequired
            ? throw new InputException($"The pin of '{skill}' was taken back meanwhile. Start the command again.")
            : null;

    /// <summary>What to know before running a pinned skill, or null if it is not pinned.</summary>
    public IReadOnlyList<string>? Warnings(string skill)
    {
        if (Of(skill) is not { } pin)
        {
            return null;
        }

        HashSet<string> started = [.. pin.Skills.SelectMany(each => each.Policy.Preparing.Append(each.Basic.Name))];
        return
        [
            .. pin.Warnings.Select(warning => $"When it was pinned: {warning}"),
            .. PinConflicts.Limits(pin, repertoire),
            .. from pinned in pin.Skills
               join now in repertoire.Skills on pinned.Name equals now.Name
               from rule in PinBinder.NewProhibitions(pinned, now)
               where started.Contains(rule.Behaviour)
               select $"'{now.Name}' has a new prohibition of '{rule.Behaviour}'. "
                   + "It binds, though the pin was not proven with it.",
        ];
    }

    private Entry? Find(string skill)
    {
        if (journal.PinOf(repertoire.SkillNamed(skill).Name) is not { } bytes)
        {
            return null;
        }

        return entries.TryGetValue(skill, out Entry? known) && known.Bytes.AsSpan().SequenceEqual(bytes)
            ? known
            : entries[skill] = new(bytes, Pin.Read(skill, bytes));
    }

    private sealed record Entry(byte[] Bytes, Pin Pin)
    {
        public ExecutableSkill? Executable { get; set; }
    }
}
