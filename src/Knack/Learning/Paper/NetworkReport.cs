namespace Knack;

/// <summary>Lays out what a clip network knows, by name.</summary>
internal static class NetworkReport
{
    /// <summary>The strongest edges.</summary>
    public static Policy Policy(ClipNetwork network)
    {
        SensingBranch branch = network.Strongest;
        return new(branch.Profile.Name, branch.Profile.States.Index().ToDictionary(
            state => state.Item, IReadOnlyList<string> (state) => [.. network.Preparations[branch.States[state.Index].Strongest]]));
    }

    public static Assessment Assess(ClipNetwork network)
    {
        SensingBranch branch = network.Strongest;
        List<StateEvidence> evidence = [];
        (double mean, double variance) = (0, 0);
        foreach ((int state, string name) in branch.Profile.States.Index())
        {
            (int trials, int successes) = branch.Record.Tally(state, branch.States[state].Strongest);
            Estimate success = Estimate.FromCounts(successes, trials);
            evidence.Add(new(name, trials, successes, success));
            double share = branch.Record.StartShare(state);
            mean += share * success.Mean;
            variance += share * share * success.Mean * (1 - success.Mean) / (trials + 2);
        }

        // The Beta distribution with the mean and variance of the states' rates, weighted by how often each is the start.
        double strength = mean * (1 - mean) / variance - 1;
        return new(Estimate.FromBeta(mean * strength, (1 - mean) * strength), evidence)
        {
            Diagnosis = branch.Record.Status == SkillStatus.Stuck ? Diagnose(network, branch) : null,
        };
    }

    public static MemoryView Inspect(ClipNetwork network)
    {
        var pairs = (
            from branch in network.Branches
            from state in branch.Profile.States.Index()
            from preparation in Enumerable.Range(0, network.Preparations.Count)
            where branch.States[state.Index][preparation] > 0
            select (branch, state, preparation, Behaviours: network.Preparations[preparation])).ToList();
        return new(
            network.Branches.Index().ToDictionary(branch => branch.Item.Profile.Name, branch => network.Skill.Probability(branch.Index)),
            [.. pairs.Select(pair => new ChoiceEdge(
                pair.branch.Profile.Name, pair.state.Item, pair.Behaviours, pair.branch.States[pair.state.Index].Probability(pair.preparation)))],
            [.. from pair in pairs
                let clip = pair.branch.Model[pair.state.Index, pair.preparation]
                where clip is not null
                from to in pair.branch.Profile.States.Index()
                where clip[to.Index] > network.Parameters.EnvironmentInitialWeight
                select new TransitionEdge(pair.branch.Profile.Name, pair.state.Item, pair.Behaviours, to.Item, clip.Probability(to.Index))]);
    }

    private static Diagnosis Diagnose(ClipNetwork network, SensingBranch branch)
    {
        IReadOnlyList<string> names = branch.Profile.States;
        List<int> starts = [.. Enumerable.Range(0, names.Count).Where(state => branch.Record.StartShare(state) > 0)];
        List<int> unsolved = [.. starts.Where(branch.Record.FallsShort)];
        if (unsolved.Count == 0)
        {
            // Each state has had a lucky run of late, but the mean reward is still too low: name the weakest.
            unsolved.Add(starts.MinBy(state => branch.Record.Tally(state, branch.States[state].Strongest) is var tally
                ? tally.Successes / (tally.Trials + 1.0)
                : 0));
        }

        return new(
            [.. unsolved.Select(state => new UnsolvedState(names[state], [.. Enumerable.Range(0, network.Preparations.Count)
                .Where(preparation => branch.Record.Tally(state, preparation).Trials > 0).Select(preparation => network.Preparations[preparation])]))],
            [.. Enumerable.Range(0, names.Count).Where(state => !branch.Record.FallsShort(state)).Except(unsolved).Select(state => names[state])]);
    }
}
