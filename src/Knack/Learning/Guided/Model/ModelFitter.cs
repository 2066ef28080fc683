namespace Knack.Learning.Guided.Model;

/// <summary>
/// Builds a model from nothing. The first pass over the rollouts shows what else they may need to be explained by, and further
/// passes explain them again in that light.
/// </summary>
internal static class ModelFitter
{
    private const int DeadEndPasses = 2;

    /// <summary>Fewer uses cannot show that an effect depends on another variable.</summary>
    private const int UsesForContext = 4;

    public static WorldModel Fit(Vocabulary words, IReadOnlyList<Trace> traces)
    {
        WorldModel model = Explain(words, traces);
        HashSet<string> unguided = SettingChoice.Unguided(model);
        return unguided.Count == 0 ? model : Explain(new(words.Task, unguided), traces);
    }

    private static WorldModel Explain(Vocabulary words, IReadOnlyList<Trace> traces)
    {
        WorldModel blank = WorldModel.Blank(words, new(words, traces), (_, _) => -1), model = new(blank, traces);
        IEnumerable<Effects> EffectsOf(WorldModel of) => Enumerable.Range(0, words.Basic).Select(action => of[action]);
        int[][] contexts = [.. EffectsOf(model).Select(int[] (known) =>
            [.. words.Named.Select(v => known.Uses.Count < UsesForContext ? -1 : StateEffect.ContextOf(v, known.Uses, words))])];
        if (contexts.Any(own => own.Any(context => context >= 0)))
        {
            blank = WorldModel.Blank(words, blank.Calibration, (action, v) => contexts[action][v]);
            model = new(blank, traces);
        }

        // A behaviour that seems to slip may have been used in a dead end. The first moves of rollouts tell.
        if (EffectsOf(model).Any(each => each.IsErratic))
        {
            model = new(blank, traces, hindsight: new(blank, traces.Select(trace => trace.UntilFirstChange())));
        }

        for (int pass = 0; pass < DeadEndPasses && model.DeadEnds.AreSuspected; pass++)
        {
            model = new(blank, traces, hindsight: model);
        }

        return model;
    }
}
