namespace Knack;

/// <summary>
/// Derives every skill's pupil from the journal. A well-trained skill is offered to the skill being played, unless it depends on
/// that one. Once it has been called it stays on offer, so that a dip in its status does not tear down what was built on it.
/// </summary>
internal sealed class Curriculum(Repertoire repertoire, Journal journal, HapticDatabase database, AgentOptions options)
{
    private static readonly List<Pupil> NoServants = [];

    private readonly Dictionary<string, SkillHistory> histories = [];
    private readonly Dictionary<string, Pupil> pupils = [];
    private readonly CallGraph alone = new();
    private int revision = -1;
    private int read;

    /// <summary>The skill as it was last played: that learner, with the skills that it had then.</summary>
    public Pupil Settled(Skill skill) => Resolve(skill, playing: false);

    /// <summary>The skill as it is to be played now: the chosen learner, with every skill that can serve it.</summary>
    public Pupil Playing(Skill skill) => Resolve(skill, playing: true);

    /// <summary>The skills in an order for play: those that others name as behaviours come first.</summary>
    public IEnumerable<Skill> InOrder(IReadOnlyList<Skill> skills) =>
        Declared().CalleesFirst([.. skills.Select(skill => skill.Name)]).Select(repertoire.SkillNamed);

    private Pupil Resolve(Skill skill, bool playing)
    {
        CatchUp();
        return repertoire.Skills.Count == 1
            ? Resolve(histories[skill.Name], playing, alone, null)
            : Resolve(histories[skill.Name], playing, Graph(playing ? skill : null), []);
    }

    private Pupil Resolve(SkillHistory history, bool playing, CallGraph graph, Dictionary<string, Pupil>? resolved)
    {
        Skill skill = history.Skill;
        List<Pupil> servants = resolved is null ? NoServants : Servants(history, playing, graph, resolved);
        LearnerSetup? last = playing || history.All.Count == 0 ? null : history.All[^1].Setup;
        LearnerKind kind = last is null || last.Name == options.Learner.Name
            ? options.Learner
            : Learners.Named(last.Name) ?? options.Learner;
        (bool boredom, bool creativity) = last is null ? (options.Boredom, options.Creativity) : (last.Boredom, last.Creativity);
        IReadOnlyList<Sense> senses = database.Of(skill);
        if (!pupils.TryGetValue(skill.Name, out Pupil? pupil)
            || (pupil.Setup.Name, pupil.Setup.Boredom, pupil.Setup.Creativity) != (kind.Name, boredom, creativity)
            || pupil.Senses != senses
            || !HasOnOffer(pupil, servants))
        {
            LearnerSetup setup = new(
                kind.Name, boredom, creativity, [.. servants.Select(servant => servant.Skill.Name)], CountStates(skill, senses));
            IEnumerable<Behaviour> offered = repertoire.Behaviours.Where(behaviour => skill.MayUse(behaviour.Name))
                .Concat(servants.Select(servant => servant.AsBehaviour()));
            pupils[skill.Name] = pupil = new(history, kind, setup, offered, senses);
        }

        for (int i = 0; i < servants.Count; i++)
        {
            pupil.Servants[servants[i].Skill.Name] = servants[i];
        }

        return pupil;
    }

    private static Dictionary<string, int> CountStates(Skill skill, IReadOnlyList<Sense> senses)
    {
        Dictionary<string, int> counts =
            senses.ToDictionary(sense => sense.Action.Name, sense => (sense.Action.Reports ?? skill.States).Count);
        counts[SensingAction.None.Name] = counts.Values.Sum();
        return counts;
    }

    private static bool HasOnOffer(Pupil pupil, List<Pupil> servants) =>
        pupil.Setup.Skills.Count == servants.Count
            && (servants.Count == 0 || servants.Select(each => each.AsBehaviour()).All(pupil.Offers));

    private List<Pupil> Servants(SkillHistory caller, bool playing, CallGraph graph, Dictionary<string, Pupil> resolved)
    {
        List<Pupil> servants = [];
        foreach (string name in graph.Callees(caller.Skill.Name))
        {
            bool offered = playing || (caller.All is [.., Rollout last] && last.Setup.Skills.Contains(name));
            if (histories[name].Evidence.Count == 0 || !(offered || caller.Called.ContainsKey(name)))
            {
                continue;
            }

            Pupil servant = resolved[name] = resolved.GetValueOrDefault(name)
                ?? Resolve(histories[name], playing: false, graph, resolved);
            if (caller.Called.ContainsKey(name) || servant.Status == SkillStatus.WellTrained)
            {
                servants.Add(servant);
            }
        }

        return servants;
    }

    /// <summary>Edges by precedence: declared, called, on offer to the skill being played, on offer most recently.</summary>
    private CallGraph Graph(Skill? playing)
    {
        CallGraph graph = Declared();
        IEnumerable<(Skill Caller, string Callee)> called = histories.Values
            .SelectMany(history => history.Called, (history, call) => (history.Skill, call.Key, call.Value))
            .OrderBy(call => call.Value).Select(call => (call.Skill, call.Key));
        IEnumerable<(Skill, string)> now = playing is null ? [] : histories.Keys.Select(name => (playing, name));
        IEnumerable<(Skill, string)> before = histories.Values.Where(history => history.All.Count > 0)
            .OrderByDescending(history => history.All[^1].Id)
            .SelectMany(history => history.All[^1].Setup.Skills, (history, name) => (history.Skill, name));
        foreach ((Skill caller, string callee) in called.Concat(now).Concat(before))
        {
            if (histories.TryGetValue(callee, out SkillHistory? known) && caller.MayUse(callee)
                && !caller.Forbids(known.Skill.Basic.Name))
            {
                graph.TryAdd(caller.Name, callee);
            }
        }

        return graph;
    }

    private CallGraph Declared()
    {
        CallGraph graph = new();
        foreach (Skill skill in repertoire.Skills)
        {
            foreach (Skill callee in repertoire.Skills.Where(
                other => skill.Behaviours?.Contains(other.Name) == true && skill.MayUse(other.Name)))
            {
                graph.TryAdd(skill.Name, callee.Name);
            }
        }

        return graph;
    }

    private void CatchUp()
    {
        journal.Refresh();
        if (revision != journal.Revision)
        {
            (revision, read) = (journal.Revision, 0);
            pupils.Clear();
            foreach (Skill skill in repertoire.Skills)
            {
                histories[skill.Name] = new(skill);
            }
        }

        for (; read < journal.Rollouts.Count; read++)
        {
            Rollout rollout = journal.Rollouts[read];
            histories.GetValueOrDefault(rollout.Skill)?.Add(rollout, journal.IsForgotten(rollout));
        }
    }
}
