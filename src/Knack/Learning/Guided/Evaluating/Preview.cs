using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Evaluating;

/// <summary>What one try of a policy would do from a given start, in a model's worlds.</summary>
internal sealed class Preview
{
    /// <summary>A start with numbers never comes again, so it gets fewer runs.</summary>
    private const int RunsInStates = 200, RunsWithNumbers = 32;

    private readonly WorldModel model;
    private readonly Simulator simulator;
    private readonly BoundPolicy policy;
    private readonly Dictionary<long, Outlook> known = [];

    public Preview(WorldModel model, RulePolicy policy)
    {
        this.model = model;
        simulator = new(model.Words, model.Worlds);
        this.policy = new(new(policy.Rules, policy.MaxReadings, maxTries: 1, policy.Lead, policy.Once), simulator.Layout);
    }

    private Vocabulary Words => model.Words;

    public Outlook From(Situation start)
    {
        if (Words.Numbers.Length > 0)
        {
            return Mean(model.StartModel.Completed(start, new SeededRandom(0)), RunsWithNumbers);
        }

        long key = StartModel.KeyOf(start, Words.Named);
        if (!known.TryGetValue(key, out Outlook outlook))
        {
            outlook = Mean(start, RunsInStates);
            known[key] = outlook;
        }

        return outlook;
    }

    /// <summary>The steps and the try of the rule that faultless readings lead to, or null if it declines.</summary>
    public List<(int Action, double[] Parameters)>? Moves(Situation at)
    {
        (RunMemory memory, int chosen, _) = FirstLook(Words, policy, at);
        if (chosen < 0 || policy.Rules[chosen] is not { Rule.Declines: false } rule)
        {
            return null;
        }

        return
        [
            .. rule.Steps.Select(step => Words.Find(step, step.Values(memory))),
            (Words.Basic, Words.ValuesOf(Words.Basic, rule.Basic, rule.Basic.Values(memory))),
        ];
    }

    /// <summary>The named states that the policy reads in a situation, as <see cref="PolicyRun.States"/> puts them.</summary>
    public string StartOf(Situation at) =>
        string.Join(", ", FirstLook(Words, policy, at).States.DefaultIfEmpty(SensingAction.AnyState));

    /// <summary>
    /// What a policy would know after faultless first readings, and the index of the rule that it would choose.
    /// </summary>
    public static (RunMemory Memory, int Chosen, List<string> States) FirstLook(
        Vocabulary words, BoundPolicy policy, Situation at)
    {
        RunMemory memory = new(policy.Layout);
        List<string> states = [];
        foreach (int source in policy.Policy.Sources.Select(policy.Layout.SensorOf).Where(policy.Layout.IsArgument))
        {
            states.AddRange(HearTruth(words, at, source, memory) is { } choice ? [choice] : []);
        }

        int chosen;
        while ((chosen = policy.Choose(memory, out int? needed)) < 0 && needed is { } sensor && !memory.HasRead(sensor))
        {
            states.AddRange(HearTruth(words, at, sensor, memory) is { } state ? [state] : []);
        }

        return (memory, chosen, states);
    }

    /// <summary>Tells a run a faultless reading, or an argument.</summary>
    /// <returns>The named state, or null for numbers.</returns>
    public static string? HearTruth(Vocabulary words, Situation at, int source, RunMemory memory)
    {
        double[] values = [.. words.ReadBy[source].Select(v => at.Values[v])];
        if (words.Variables[words.ReadBy[source][0]].States is not { } names)
        {
            memory.Hear(source, values);
            return null;
        }

        string state = double.IsNaN(values[0]) ? "" : names[(int)values[0]];
        memory.Hear(source, state);
        return state;
    }

    private Outlook Mean(Situation start, int runs)
    {
        Outlook mean = default;
        for (int run = 0; run < runs; run++)
        {
            mean += 1.0 / runs * simulator.Run(policy, simulator.Start(start, run));
        }

        return mean;
    }
}
