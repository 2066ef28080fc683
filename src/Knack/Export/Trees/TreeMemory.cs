using System.Diagnostics;
using Knack.Policies;

namespace Knack.Export;

/// <summary>
/// What a tree remembers of one skill's run beyond the present look, as <see cref="RunMemory"/> does: previous readings, sent
/// values and the last move. It has entries only for what the policy asks about.
/// </summary>
/// <param name="policy">The skill's policy.</param>
/// <param name="senseOf">Gives the entries of a sensing action or an argument.</param>
/// <param name="entryOf">Gives the skill's entry for a role and further names.</param>
internal sealed class TreeMemory(RulePolicy policy, Func<string, ISourceScript> senseOf, Func<string, string[], string> entryOf)
{
    private readonly List<Measured> measures =
        [.. policy.Rules.SelectMany(rule => rule.Measures()).Where(each => each.IsPrevious).Distinct()];

    private readonly List<string> states =
        [.. Conditions<StateIs>(policy).Where(each => each.IsPrevious).Select(each => each.Sensing).Distinct()];

    private readonly List<Sent> values =
        [.. policy.Rules.SelectMany(rule => rule.Expressions()).SelectMany(each => each.Nodes()).OfType<Sent>().Distinct()];

    /// <summary>The behaviours that are asked about as the last move. They count from 1, and any other move is 0.</summary>
    private readonly List<string> moves =
        [.. Conditions<LastMoveIs>(policy).Select(each => each.Behaviour).OfType<string>().Distinct()];

    private string LastMove => entryOf("last", []);

    /// <summary>Statements that begin a run.</summary>
    public IEnumerable<string> Forget()
    {
        IEnumerable<string> entries = [.. measures.Select(Had), .. states.Select(PreviousState), .. values.Select(WasSent)];
        return entries.Select(entry => $"{entry} := 0").Concat(NoteMove(null));
    }

    /// <summary>Statements that make the readings of this look the previous ones.</summary>
    public IEnumerable<string> EndLook()
    {
        foreach (Measured measured in measures)
        {
            ISourceScript sense = senseOf(measured.Sensing);
            yield return KeepIfRead(sense, Had(measured), $"({sense.Has(measured.Measure)} ? 1 : 0)");
            yield return KeepIfRead(sense, PreviousMean(measured), sense.Mean(measured.Measure));
        }

        foreach (string sensing in states)
        {
            yield return KeepIfRead(senseOf(sensing), PreviousState(sensing), senseOf(sensing).State);
        }
    }

    /// <summary>Works out those values of a step that a rule may ask for later.</summary>
    public void Plan(Call step, int position, ExpressionScript script)
    {
        foreach (Sent sent in values.Where(each => each.Behaviour == step.Name))
        {
            if (step.Parameters?.GetValueOrDefault(sent.Parameter) is { } formula)
            {
                script.Begin();
                script.Assign(Planned(position, sent), formula);
            }
        }
    }

    /// <summary>Statements that note that a step has run.</summary>
    public IEnumerable<string> NoteStep(Call step, int position)
    {
        List<string> statements = [.. NoteMove(step.Name)];
        foreach (Sent sent in values.Where(each => each.Behaviour == step.Name))
        {
            bool isSent = step.Parameters?.ContainsKey(sent.Parameter) == true;
            statements.Add($"{WasSent(sent)} := {(isSent ? 1 : 0)}");
            if (isSent)
            {
                statements.Add($"{SentValue(sent)} := {Planned(position, sent)}");
            }
        }

        return statements;
    }

    public IEnumerable<string> NoteTry() => NoteMove(null);

    /// <summary>The entry of a measure or a sent value, and the test of whether it exists, if it may not.</summary>
    public (string Value, string? Exists) LookUp(Expression leaf) => leaf switch
    {
        Measured { IsPrevious: true } measured => (PreviousMean(measured), Had(measured)),
        Measured measured => (senseOf(measured.Sensing).Mean(measured.Measure), null),
        Sent sent => (SentValue(sent), WasSent(sent)),
        _ => throw new UnreachableException(),
    };

    public string WasAmong(StateIs state) => senseOf(state.Sensing).IsAmong(PreviousState(state.Sensing), state.States);

    public string LastMoveWas(string behaviour) => $"({LastMove} == {moves.IndexOf(behaviour) + 1})";

    private static IEnumerable<T> Conditions<T>(RulePolicy policy) => policy.Rules.SelectMany(rule => rule.When).OfType<T>();

    private static string KeepIfRead(ISourceScript sense, string entry, string value) =>
        $"{entry} := {sense.Has(null)} ? {value} : {entry}";

    private IEnumerable<string> NoteMove(string? behaviour)
    {
        if (moves.Count > 0)
        {
            yield return $"{LastMove} := {moves.FindIndex(each => each == behaviour) + 1}";
        }
    }

    private string Had(Measured measured) => entryOf("had", [measured.Sensing, measured.Measure]);

    private string PreviousMean(Measured measured) => entryOf("previous", [measured.Sensing, measured.Measure]);

    private string PreviousState(string sensing) => entryOf("previous", [sensing]);

    private string WasSent(Sent sent) => entryOf("gave", [sent.Behaviour, sent.Parameter]);

    private string SentValue(Sent sent) => entryOf("sent", [sent.Behaviour, sent.Parameter]);

    private string Planned(int position, Sent sent) => entryOf("planned", [$"{position + 1}", sent.Parameter]);
}
