namespace Knack.Policies;

/// <summary>A rule, compiled against a <see cref="Layout"/>. It does not depend on the policy that it stands in.</summary>
internal sealed class BoundRule
{
    private readonly (Need[] Needs, Func<RunMemory, bool> Holds)[] conditions;
    private readonly Need[] valueNeeds;

    public BoundRule(Rule rule, Layout layout)
    {
        Rule = rule;
        conditions = [.. rule.When.Select(condition => (Need.Of(condition, layout), layout.Compile(condition)))];
        valueNeeds = Need.Of(rule.Formulas().Select(formula => formula.Value), layout);
        Steps = [.. rule.Steps.Select(step => BoundCall.Step(step, layout))];
        Basic = BoundCall.Basic(rule, layout);
    }

    public Rule Rule { get; }

    public BoundCall[] Steps { get; }

    public BoundCall Basic { get; }

    /// <summary>Whether all its conditions hold, and its values are defined, on what has been read.</summary>
    public bool Applies(RunMemory memory) => Applies(memory, out _);

    /// <summary>Looks at the conditions in order, and then at the values. Each first needs its measures of this look.</summary>
    /// <param name="memory">What the run knows.</param>
    /// <param name="needed">The sensing action to read before the answer can be told, if there is one.</param>
    public bool Applies(RunMemory memory, out int? needed)
    {
        foreach ((Need[] needs, Func<RunMemory, bool> holds) in conditions)
        {
            needed = Need.FirstUnmet(needs, memory);
            if (needed is not null || !holds(memory))
            {
                return false;
            }
        }

        needed = Need.FirstUnmet(valueNeeds, memory);
        return needed is null && HasValues(memory);
    }

    /// <summary>Whether every parameter of its steps and of the basic behaviour is defined.</summary>
    public bool HasValues(RunMemory memory)
    {
        foreach (BoundCall step in Steps)
        {
            if (!step.IsDefined(memory))
            {
                return false;
            }
        }

        return Basic.IsDefined(memory);
    }
}
