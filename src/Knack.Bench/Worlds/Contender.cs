using Knack.Bench.Baselines;

namespace Knack.Bench.Worlds;

/// <summary>A learner in the comparison. One with several variants is judged in each world by its best, with hindsight.</summary>
internal sealed record Contender(string Name, params AgentOptions[] Variants)
{
    public static Contender Guided { get; } = new("guided", new AgentOptions { Learner = Learners.Guided });

    public static IReadOnlyList<Contender> All { get; } =
    [
        Guided,
        new("paper", new() { Learner = Learners.Paper }, new() { Learner = Learners.Paper, Boredom = false, Creativity = false }),
        Of("thompson", task => new ThompsonLearner(task)),
        Of("r-max", RMax(m: 1), RMax(m: 2), RMax(m: 4)),
        Of("psrl", task => TabularLearner.Psrl(task, eachStep: false), task => TabularLearner.Psrl(task, eachStep: true)),
    ];

    /// <summary>The scenario without the freedoms that this learner refuses, or null if it cannot play it even so.</summary>
    public T? Fit<T>(T scenario)
        where T : Challenge => new[] { scenario, scenario.WithSkill(SensingOnce) }
        .FirstOrDefault(each => Variants[0].Learner.Unsupported(each.Repertoire, each.Skill) is null);

    private static Func<LearningTask, ILearner> RMax(int m) => task => TabularLearner.RMax(task, m);

    private static Skill SensingOnce(Skill skill) => skill with { MaxReadings = 1, MaxTries = 1, WorksIn = null };

    /// <summary>Like the paper's learner, the baselines know named states only.</summary>
    private static Contender Of(string name, params Func<LearningTask, ILearner>[] variants) => new(name,
    [
        .. variants.Select(create => new AgentOptions
        {
            Learner = new(name, create) { Unsupported = (all, skill) => Learners.Paper.Unsupported(all, SensingOnce(skill)) },
        }),
    ]);
}
