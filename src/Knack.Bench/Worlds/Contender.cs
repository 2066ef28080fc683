namespace Knack.Bench.Worlds;

/// <summary>A learner in the comparison. One with several variants is judged in each world by its best.</summary>
internal sealed record Contender(string Name, params AgentOptions[] Variants)
{
    public static Contender Guided { get; } = new("guided", new AgentOptions { Learner = Learners.Guided });

    public static IReadOnlyList<Contender> All { get; } =
    [
        Guided,
        new("paper", new() { Learner = Learners.Paper }, new() { Learner = Learners.Paper, Boredom = false, Creativity = false }),
        new("thompson", new AgentOptions { Learner = new("thompson", task => new ThompsonLearner(task)) }),
        new("r-max", new AgentOptions { Learner = new("r-max", task => new RMaxLearner(task)) }),
    ];
}
