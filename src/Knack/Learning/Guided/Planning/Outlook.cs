namespace Knack.Guided;

/// <summary>
/// What each state is worth on the way to a goal: by established effects alone, and with the hope that one uncertain behaviour
/// leads somewhere better. It steers <see cref="RouteSearch"/> to the few behaviours that are worth a look.
/// </summary>
internal sealed class Outlook
{
    private const int ShortlistLength = 32;

    /// <summary>Among behaviours that promise the same to within this share, chance decides.</summary>
    private const double TieBreak = 0.03;

    private readonly int[]?[] shortlists;
    private readonly List<int>[] contenders;
    private readonly Valuation valuation;
    private readonly long? seed;

    /// <param name="model">The model.</param>
    /// <param name="goal">The reward for stopping in each state.</param>
    /// <param name="discounts">For each behaviour, the share of the reward that it leaves.</param>
    /// <param name="seed">Breaks ties, or null to break them by name.</param>
    public Outlook(WorldModel model, double[] goal, double[] discounts, long? seed = null)
    {
        (Model, Goal, Discounts, this.seed) = (model, goal, discounts, seed);
        shortlists = new int[model.States.Live][];
        contenders = Contenders();
        Edges = [.. EstablishedEdges()];
        Known = Propagate([.. goal]);

        Valuation ofKnown = new(model, Known);
        double[] hopes = [.. Known];
        for (int state = 0; state < model.States.Live; state++)
        {
            foreach (int behaviour in contenders[state])
            {
                hopes[state] = Math.Max(hopes[state], Kept(behaviour) * ofKnown.Of(state, behaviour).Leaving);
            }
        }

        Hoped = Propagate(hopes);
        valuation = new(model, Hoped);
    }

    public WorldModel Model { get; }

    public double[] Goal { get; }

    public double[] Discounts { get; }

    /// <summary>The effects that are more likely than not.</summary>
    public (int From, int Behaviour, int To, double Chance)[] Edges { get; }

    public double[] Known { get; }

    public double[] Hoped { get; }

    /// <summary>What is left of a state's worth one behaviour earlier, after its discount and its mishaps.</summary>
    public double Kept(int behaviour) => Discounts[behaviour] * (1 - Model[behaviour].MishapRate);

    /// <summary>
    /// What a behaviour promises in a state. Staying is credited with the known worth only, or else doing nothing would look as
    /// hopeful as trying something.
    /// </summary>
    /// <param name="state">A live state.</param>
    /// <param name="behaviour">The behaviour.</param>
    /// <param name="freshness">How likely an effect is compared with a first try.</param>
    public double Promise(int state, int behaviour, double freshness = 1)
    {
        (double leaving, double moves) = valuation.Of(state, behaviour);
        double worth = freshness * leaving * Luck(behaviour) + (1 - freshness * moves) * Known[state];
        return Discounts[behaviour] * (1 - Model[behaviour].MishapRate) * worth;
    }

    /// <summary>The most promising behaviours that are allowed in a live state, best first.</summary>
    public int[] Shortlist(int state) => shortlists[state] ??=
    [
        .. contenders[state]
            .Where(behaviour => !Model[behaviour].IsForbidden(state))
            .OrderByDescending(behaviour => Promise(state, behaviour))
            .Take(ShortlistLength),
    ];

    private double Luck(int behaviour) =>
        seed is { } stream ? 1 + TieBreak * (SeededRandom.Derive(stream, behaviour) / (double)long.MaxValue) : 1;

    /// <summary>
    /// For each live state, the behaviours that were tried there and the liveliest of the others. While there are enough others,
    /// those that did nothing are left out.
    /// </summary>
    private List<int>[] Contenders()
    {
        int[] ranked = [.. Enumerable.Range(0, Model.Behaviours)
            .OrderByDescending(behaviour => (1 - Model[behaviour].MixAt(0).Stay) * Kept(behaviour) * Luck(behaviour))];
        List<int>[] lists = [.. Enumerable.Range(0, Model.States.Live).Select(state =>
            ranked.Where(behaviour => !Model[behaviour].IsInformed(state)).Take(ShortlistLength).ToList())];
        bool[] plenty = [.. lists.Select(list => list.Count == ShortlistLength)];
        foreach (int behaviour in ranked)
        {
            foreach (int state in Model[behaviour].InformedStates)
            {
                if (!plenty[state] || !Model[behaviour].SeemsIdle(state))
                {
                    lists[state].Add(behaviour);
                }
            }
        }

        return lists;
    }

    private IEnumerable<(int, int, int, double)> EstablishedEdges()
    {
        for (int state = 0; state < contenders.Length; state++)
        {
            foreach (int behaviour in contenders[state])
            {
                if (Model[behaviour].IsInformed(state) && Model[behaviour].At(state) is { Targets: var targets } effect
                    && targets[state] < 0.5 && Vectors.ArgMax(targets.AsSpan(0, Model.States.Live)) is var target
                    && target != state && (targets[target] > 0.5 || IsFelt(state, target, targets)))
                {
                    yield return (state, behaviour, target, targets[target] * (1 - effect.Slip));
                }
            }
        }
    }

    /// <summary>Whether the effect is known to change the reading, although it is in doubt which state it then feels.</summary>
    private bool IsFelt(int state, int target, double[] targets) => Model.States.ReadingOf(target) is var reading
        && reading != Model.States.ReadingOf(state) && Model.States.ChanceOf(reading, targets) > 0.5;

    /// <summary>Bellman and Ford's iteration: V(s) = max(V(s), kept(b) qₛ(t) V(t)) over the established edges.</summary>
    private double[] Propagate(double[] values)
    {
        for (bool raised = true; raised;)
        {
            raised = false;
            foreach ((int from, int behaviour, int to, double chance) in Edges)
            {
                if (Kept(behaviour) * chance * values[to] is var value && value > values[from])
                {
                    (values[from], raised) = (value, true);
                }
            }
        }

        return values;
    }
}
