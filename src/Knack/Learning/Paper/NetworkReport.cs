namespace Knack.Learning.Paper;

/// <summary>Lays out what a clip network knows, by name.</summary>
internal static class NetworkReport
{
    /// <summary>The strongest edges.</summary>
    public static Policy Policy(ClipNetwork network)
    {
        SensingBranch branch = network.Strongest;
        return new(branch.Profile.Name, branch.Profile.States.Index().ToDictionary(
            state => state.Item,
            IReadOnlyList<string> (state) => [.. network.Preparations[branch.States[state.Index].Strongest]]));
    }

    public static Assessment Assess(ClipNetwork network)
    {
        SensingBranch branch = network.Strongest;
        List<StateEvidence> evidence = [];
        List<Stratum> strata = [];
        foreach ((int state, string name) in branch.Profile.States.Index())
        {
            (int trials, int successes) = branch.Record[state].Tally(branch.States[state].Strongest);
            evidence.Add(new(name, trials, successes, SuccessFigure.Of(successes, trials)));
            strata.Add(new(branch.Record.StartShare(state), successes, trials));
        }

        Diagnosis? diagnosis = branch.Record.Status == SkillStatus.Stuck ? Diagnose(network, branch) : null;
        List<string> declined = diagnosis?.Declined(evidence) ?? [];
        double refused = 0;
        foreach (int state in declined.Select(name => evidence.FindIndex(each => each.State == name)))
        {
            // A run does not move there, whatever play has won now and then.
            evidence[state] = evidence[state] with { Refused = 1 };
            strata[state] = strata[state] with { Successes = 0, Trials = branch.Record[state].Starts };
            refused += strata[state].Share;
        }

        return new(SuccessFigure.Of(strata), evidence)
        {
            HasFigure = evidence.Exists(each => each.Trials > 0),
            Refused = refused,
            Diagnosis = diagnosis,
        };
    }

    public static MemoryView Inspect(ClipNetwork network)
    {
        Dictionary<string, double> sensing = [];
        List<ChoiceEdge> choices = [];
        List<TransitionEdge> transitions = [];
        foreach ((int edge, SensingBranch branch) in network.Branches.Index())
        {
            (string name, IReadOnlyList<string> states) = (branch.Profile.Name, branch.Profile.States);
            sensing[name] = network.Skill.Probability(edge);
            foreach ((int state, Clip clip) in branch.States.Index())
            {
                string from = states[state];
                foreach (int preparation in Enumerable.Range(0, clip.Count).Where(preparation => clip[preparation] > 0))
                {
                    string[] behaviours = [.. network.Preparations[preparation]];
                    choices.Add(new(name, from, behaviours, clip.Probability(preparation)));
                    if (branch.Model[state, preparation] is { } model)
                    {
                        transitions.AddRange(Enumerable.Range(0, states.Count)
                            .Where(to => model[to] > network.Parameters.EnvironmentInitialWeight)
                            .Select(to => new TransitionEdge(name, from, behaviours, states[to], model.Probability(to))));
                    }
                }
            }
        }

        return new(sensing, choices, transitions);
    }

    private static Diagnosis Diagnose(ClipNetwork network, SensingBranch branch)
    {
        (IReadOnlyList<string> names, TrainingRecord record) = (branch.Profile.States, branch.Record);
        IEnumerable<int> states = Enumerable.Range(0, names.Count);
        return new(
            [.. states.Where(state => record.FallsShort(state) && record.StartShare(state) > 0)
                .Select(state => new UnsolvedState(names[state], [.. Tried(state)]))],
            [.. states.Where(state => !record.FallsShort(state)).Select(state => names[state])]);

        IEnumerable<string[]> Tried(int state) => Enumerable.Range(0, network.Preparations.Count)
            .Where(preparation => record[state].Tally(preparation).Trials > 0)
            .Select(string[] (preparation) => [.. network.Preparations[preparation]]);
    }
}
