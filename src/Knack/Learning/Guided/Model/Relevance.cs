namespace Knack.Learning.Guided.Model;

/// <summary>The variables, earlier steps and actions that can matter to success. Planning leaves the others out.</summary>
internal sealed class Relevance
{
    /// <summary>Each condition on earlier steps can double the situations, so only the likeliest are followed.</summary>
    private const int MostHistories = 8;

    private readonly HashSet<int> felt;

    /// <param name="model">The model.</param>
    /// <param name="further">Variables to follow although nothing speaks for them yet.</param>
    public Relevance(WorldModel model, IEnumerable<int> further)
    {
        Vocabulary words = model.Words;
        IEnumerable<int> deciding = model.Goal.HasHit ? model.Goal.Variables : Enumerable.Range(0, words.Variables.Length);
        HashSet<int> variables = [.. words.Guarded, .. further, .. deciding];
        List<OnHistory> histories = [.. model.Goal.Histories];
        SortedSet<int> actions = [];
        int[] used = [.. Enumerable.Range(0, words.Basic).Where(action => model[action].Uses.Count > 0)];
        for (int known = -1; known < variables.Count + actions.Count;)
        {
            known = variables.Count + actions.Count;
            foreach (int action in used.Where(action => variables.Any(v => model[action].Acts(v)))
                .Union(histories.Take(MostHistories).Where(each => !each.Negated).SelectMany(each => each.Actions)).ToList())
            {
                Effects effects = model[action];
                variables.UnionWith([.. variables.SelectMany(effects.Inputs)]);
                histories.AddRange([.. effects.Precedents.Histories.Except(histories)]);
                foreach (Domain domain in actions.Add(action)
                    ? new[] { effects.TakesHold, effects.Completes }.OfType<Domain>() : [])
                {
                    variables.UnionWith(domain.Variables);
                    histories.AddRange([.. domain.Histories.Except(histories)]);
                }
            }

            int[] sensors = [.. variables.SelectMany(v => words.Variables[v].Sensors)];
            variables.UnionWith(sensors.SelectMany(model.Calibration.Preconditions));
            variables.UnionWith(sensors.SelectMany(model.Calibration.BlindSpots.CausesOf));
        }

        (Variables, Histories, Actions) = ([.. variables.Order()], [.. histories.Take(MostHistories)], [.. actions]);
        (Named, Numbers) = ([.. Variables.Intersect(words.Named)], [.. Variables.Intersect(words.Numbers)]);
        Changeable = [.. Variables.Except(words.Arguments)];
        felt = [.. Actions.Where(action => Variables.Any(model[action].Acts))];
    }

    public int[] Variables { get; }

    /// <summary>Those that are no arguments.</summary>
    public int[] Changeable { get; }

    public int[] Named { get; }

    public int[] Numbers { get; }

    public OnHistory[] Histories { get; }

    /// <summary>The behaviours that act on those variables or that those conditions ask for.</summary>
    public int[] Actions { get; }

    /// <summary>Whether a reading can show what a behaviour does to the variables that matter.</summary>
    public bool IsFelt(int action) => felt.Contains(action);
}
