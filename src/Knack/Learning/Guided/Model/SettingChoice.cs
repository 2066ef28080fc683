namespace Knack.Learning.Guided.Model;

/// <summary>
/// Finds the behaviours whose parameters no measure can guide. The model steers a parameter by what it does to the numbers, so
/// these have to be searched at fixed settings, just as in a task without any measures.
/// </summary>
internal static class SettingChoice
{
    /// <summary>After so many uses a parameter's whole range has been open.</summary>
    private const int FewestUses = 4;

    /// <param name="model">A model in which the parameters of all behaviours are steered.</param>
    public static HashSet<string> Unguided(WorldModel model)
    {
        Vocabulary words = model.Words;
        int[] steered = [.. Enumerable.Range(0, words.Basic)
            .Where(action => words.ParametersOf(action).Count > 0 && model[action].Uses.Count >= FewestUses)];
        if (steered.Length == 0)
        {
            return [];
        }

        bool MovesNumbers(int action) => model.Relevance.Numbers.Any(model[action].Acts);

        // Where numbers are all there is to read, and other behaviours move them, one that does not is most likely idle.
        bool numbersSuffice = words.Named.Length == 0 && model.Relevance.Actions.Any(MovesNumbers);
        return numbersSuffice ? [] : [.. steered.Where(action => !MovesNumbers(action)).Select(words.NameOf)];
    }
}
