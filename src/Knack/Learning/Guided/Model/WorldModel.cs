namespace Knack.Guided;

/// <summary>
/// The environment model for one sensing action: a hidden Markov model whose tables are themselves uncertain. A belief is the
/// chance of each of the <see cref="LatentStates"/>.
/// </summary>
internal sealed class WorldModel
{
    /// <summary>States that are less likely than this are taken to stay as they are, which keeps large models quick.</summary>
    public const double Negligible = 0.002;

    /// <summary>How much less often a named state feels unfamiliar than a dead end does.</summary>
    private const double Strangeness = 0.05;

    private readonly SensingProfile sensing;
    private readonly BehaviourBelief[] behaviours;
    private readonly WorldModel? original;

    public WorldModel(LearningTask task, SensingProfile sensing)
    {
        this.sensing = sensing;
        States = new(sensing.States.Count);
        Goal = new(States);
        Start = new(States);
        Confusions = [.. sensing.States.Select(_ => new double[States.Readings])];
        Regularities = new(sensing, task.Behaviours.Count, new() { Goal = Goal.Chances }, Start.Chances, Confusions);
        behaviours = [.. task.Behaviours.Select(behaviour =>
            new BehaviourBelief(States, Regularities, Forbidden(behaviour.Name)))];

        bool[]? Forbidden(string behaviour) => sensing.States.All(state => task.Allows(behaviour, state))
            ? null
            : [.. sensing.States.Select(state => !task.Allows(behaviour, state))];
    }

    private WorldModel(WorldModel original)
    {
        (this.original, sensing, behaviours) = (original, original.sensing, [.. original.behaviours]);
        (States, Goal, Regularities) = (original.States, original.Goal, original.Regularities);
        (Start, Confusions) = (original.Start, original.Confusions);
    }

    public LatentStates States { get; }

    public GoalBelief Goal { get; }

    public Regularities Regularities { get; private set; }

    public StartBelief Start { get; }

    /// <summary>Expected counts by true perceptual state, and then by state read.</summary>
    public double[][] Confusions { get; }

    public int Behaviours => behaviours.Length;

    public BehaviourBelief this[int behaviour] => behaviours[behaviour];

    /// <summary>A model whose behaviours can be changed through <see cref="Edit"/> without changing this one's.</summary>
    public WorldModel Fork() => new(this);

    public BehaviourBelief Edit(int behaviour) =>
        behaviours[behaviour] == original?[behaviour]
            ? behaviours[behaviour] = behaviours[behaviour].Copy()
            : behaviours[behaviour];

    /// <summary>
    /// Estimates the <see cref="Regularities"/> anew from all behaviours: the M step of expectation maximisation.
    /// </summary>
    public void Generalise()
    {
        EffectCensus census = new() { Goal = Goal.Chances, HiddenGoal = Goal.Hidden };
        Array.ForEach(behaviours, behaviour => behaviour.AddTo(census));
        Regularities = new(sensing, behaviours.Length, census, Start.Chances, Confusions);
        Array.ForEach(behaviours, behaviour => behaviour.Adopt(Regularities));
    }

    /// <summary>Multiplies each state's entry by the chance that it gives this reading.</summary>
    public double[] Feel(double[] belief, TraceEvent read)
    {
        double[] after = new double[belief.Length];
        for (int felt = 0; felt < States.Readings; felt++)
        {
            double chance = Regularities.Confusion[felt][read.Reading], any = 1.0 / States.Readings;
            double strange = Strangeness * (chance + any) / 2;
            for (int state = felt; state < States.Cut; state += States.Readings)
            {
                after[state] = belief[state] * (!read.IsStrange ? chance : state < States.Live ? strange : any);
            }
        }

        return after;
    }

    /// <summary>The belief after a behaviour. What had been cut short before drops out.</summary>
    /// <param name="belief">The belief before it.</param>
    /// <param name="behaviour">The behaviour.</param>
    /// <param name="mishaps">Whether to follow mishaps, or to count them as lost, so that no plan can gamble on them.</param>
    /// <param name="freshness">For a state, how likely an effect is compared with a first try.</param>
    /// <param name="stayed">Receives, for each state, the share of its new belief that was there before.</param>
    public double[] Advance(
        double[] belief, int behaviour, bool mishaps = true, Func<int, double>? freshness = null, double[]? stayed = null)
    {
        BehaviourBelief effect = behaviours[behaviour];
        double works = 1 - effect.MishapRate;
        double[] after = new double[belief.Length];
        for (int state = 0; state < States.Cut; state++)
        {
            double acting = 0, stay = 0;
            if (state < States.Live && belief[state] > Negligible)
            {
                Effect here = effect.At(state);
                double[] targets = here.Targets;
                (acting, stay) = ((1 - here.Slip) * belief[state] * (freshness?.Invoke(state) ?? 1), targets[state]);
                Vectors.AddScaled(after, targets, works * acting);
            }

            after[state] += works * (belief[state] - acting);
            stayed?[state] = works * (belief[state] - acting * (1 - stay));
        }

        Vectors.AddScaled(after, effect.Mishap, mishaps ? Vectors.Total(belief.AsSpan(0, States.Cut)) : 0);
        for (int state = 0; state < stayed?.Length; state++)
        {
            stayed[state] = after[state] > 0
                ? (stayed[state] + (mishaps ? belief[state] * effect.Mishap[state] : 0)) / after[state]
                : 0;
        }

        return after;
    }
}
