namespace Knack;

/// <summary>
/// A sensing action as one skill uses it: with that skill's perceptual states and, for recordings, its classifier.
/// </summary>
internal sealed class Sense
{
    private readonly Lazy<Validation> validation;
    private readonly Lazy<IStateClassifier> classifier;
    private SensingProfile? profile;

    public Sense(SensingAction action, IReadOnlyList<LabelledRecording> recordings)
    {
        (Action, Recordings) = (action, recordings);
        States = action.Reports ?? [.. recordings.Select(each => each.State).Distinct()];
        validation = new(() => Fit(recipe => CrossValidation.Run(recipe, recordings)));
        classifier = new(() => Fit(recipe => recipe.Train(recordings)));
    }

    public SensingAction Action { get; }

    public IReadOnlyList<LabelledRecording> Recordings { get; }

    public IReadOnlyList<string> States { get; }

    /// <summary>Whether it can tell states apart yet. Cross-validation needs two recordings a state.</summary>
    public bool IsReady => Action.Reports is not null || (States.Count > 1 && Recordings.Count >= 2 * States.Count);

    public Validation Validation => validation.Value;

    public SensingProfile Profile => profile ??= Action.Reports is null
        ? new(Action.Name, Validation.States, Validation.Accuracy)
        {
            SuitsGrasp = Action.SuitsGrasp,
            Confusion = Validation.Confusion,
        }
        : new(Action.Name, States, 1) { SuitsGrasp = Action.SuitsGrasp };

    public IReadOnlyList<string> Warnings() => Action.Reports is null && IsReady
        ? RecordingWarnings.Find(Recipes.For(Action), Recordings, Validation, Action.SuitsGrasp)
        : [];

    /// <exception cref="RobotFaultException">The answer is not what the sensing action was declared to give.</exception>
    public Reading Read(Sensation answer)
    {
        if (Action.Reports is not { } reports)
        {
            try
            {
                return classifier.Value.Classify(RecordingIn(answer, Action));
            }
            catch (InputException error)
            {
                throw new RobotFaultException($"The recording of '{Action.Name}' cannot be classified. {error.Cause}", error);
            }
        }

        return answer.State is not { } state
            ? throw new RobotFaultException(
                $"The robot answered '{Action.Name}' with a recording, but it is declared to report states. "
                + "Remove its 'reports'.")
            : reports.Contains(state) ? new(state)
            : throw new RobotFaultException(
                $"The robot answered '{Action.Name}' with the state '{state}', which it is not declared to report. "
                + Spelling.Suggest(state, reports));
    }

    public static Recording RecordingIn(Sensation answer, SensingAction action) => answer.Recording
        ?? throw new RobotFaultException(
        $"The robot answered '{action.Name}' with the state '{answer.State}' instead of a recording. "
        + "List its states under 'reports'.");

    private T Fit<T>(Func<IClassifierRecipe, T> fit)
    {
        try
        {
            return fit(Recipes.For(Action));
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException($"The recordings of '{Action.Name}' cannot be learnt from. {error.Cause}", inner: error);
        }
    }
}
