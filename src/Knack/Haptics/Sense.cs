using Knack.Common;
using Knack.Control;
using Knack.Perception;

namespace Knack.Haptics;

/// <summary>
/// A sensing action as one skill uses it: with that skill's perceptual states and, for recordings, its classifier.
/// </summary>
internal sealed class Sense
{
    private readonly Lazy<Validation> validation;
    private readonly Lazy<IStateClassifier> classifier;
    private readonly MeasureReader? reader;
    private SensingProfile? profile;

    public Sense(SensingAction action, IReadOnlyList<LabelledRecording> recordings)
    {
        (Action, Recordings) = (action, recordings);
        States = action.Records
            ? [.. recordings.Select(each => each.State).Distinct()]
            : action.Reports ?? [SensingAction.AnyState];
        validation = new(() => Fit(recipe => CrossValidation.Run(recipe, recordings)));
        classifier = new(() => Fit(recipe => recipe.Train(recordings)));
    }

    /// <summary>
    /// A pinned sense or one of discovered measures. It has a classifier instead of recordings, and so no validation.
    /// </summary>
    public Sense(SensingAction action, IReadOnlyList<string> states, double accuracy, IStateClassifier? trained)
        : this(action, [])
    {
        (States, reader) = (states, trained as MeasureReader);
        profile = new(action.Name, states, accuracy) { SuitsGrasp = action.SuitsGrasp, Measures = Measures };
        classifier = trained is null ? classifier : new(trained);
    }

    public SensingAction Action { get; }

    public IStateClassifier Classifier => classifier.Value;

    public IReadOnlyList<LabelledRecording> Recordings { get; }

    public IReadOnlyList<string> States { get; }

    /// <summary>The numbers that it gives, declared or discovered, or null if it finds states.</summary>
    public IReadOnlyList<Measure>? Measures => reader?.Measures ?? Action.Measures;

    /// <summary>The orientations from which its skill counts the turns of its poses.</summary>
    public TaughtPoses Taught { get => field ??= new(Action); init; }

    /// <summary>Its poses, each with its taught orientation if that is declared or has been read.</summary>
    public IReadOnlyList<PoseMeasure> Poses => Taught.Known;

    /// <summary>
    /// Whether its states or measures are found in play. Until they are, it only records, and reads <c>any</c>.
    /// </summary>
    public bool IsDiscovered { get; init; }

    /// <summary>Whether it can tell states apart yet. Cross-validation needs two recordings a state.</summary>
    public bool IsReady => !Action.Records || reader is not null || (States.Count > 1 && Recordings.Count >= 2 * States.Count);

    public Validation Validation => validation.Value;

    public SensingProfile Profile => profile ??= Action.Records
        ? new(Action.Name, Validation.States, Validation.Accuracy)
        {
            SuitsGrasp = Action.SuitsGrasp,
            Confusion = Validation.Confusion,
        }
        : new(Action.Name, States, 1) { SuitsGrasp = Action.SuitsGrasp, Measures = Action.Measures };

    public string Fingerprint { get => field ??= Fingerprints.Of(Action, Recordings); init; }

    public IReadOnlyList<string> Warnings() => Action.Records && IsReady && !IsDiscovered
        ? RecordingWarnings.Find(Action.Recipe, Recordings, Validation, Action.SuitsGrasp)
        : [];

    /// <exception cref="RobotFaultException">The answer is not what the sensing action was declared to give.</exception>
    public Reading Read(Sensation answer)
    {
        if (Action.Measures is not null)
        {
            Reading given = MeasureAnswer.Read(answer, Action);
            return Action.Poses.Count == 0 ? given : Taught.Expand(given);
        }

        if (Action.Reports is not { } reports)
        {
            try
            {
                Recording recording = RecordingIn(answer, Action);
                _ = IsDiscovered && Action.Channels is { } needed ? new ChannelSet(needed).ColumnsIn(recording) : null;
                return IsDiscovered && !IsReady ? new(SensingAction.AnyState) : classifier.Value.Classify(recording);
            }
            catch (InputException error)
            {
                throw new RobotFaultException($"The recording of '{Action.Name}' cannot be classified. {error.Cause}", error);
            }
        }

        return answer.State is not { } state
            ? throw new RobotFaultException(
                $"The robot answered '{Action.Name}' with {(answer.Measures is null ? "a recording" : "measures")}, but it is "
                + "declared to report states. Remove its 'reports'"
                + (answer.Measures is null ? "." : ", and list its 'measures'."))
            : States.Contains(state) ? new(state)
            : reports.Contains(state)
                ? new(state) { Unfamiliarity = $"The state '{state}' was added after the skill was pinned." }
            : throw new RobotFaultException(
                $"The robot answered '{Action.Name}' with the state '{state}', which it is not declared to report. "
                + Spelling.Suggest(state, reports));
    }

    public static Recording RecordingIn(Sensation answer, SensingAction action) => answer.Recording
        ?? throw new RobotFaultException(MeasureAnswer.NamesIn(answer) is [_, ..] names
            ? $"The robot answered '{action.Name}' with {Words.List(names)} instead of a recording. "
                + "List them under 'measures'."
            : $"The robot answered '{action.Name}' with the state '{answer.State}' instead of a recording. "
                + "List its states under 'reports'.");

    private T Fit<T>(Func<IClassifierRecipe, T> fit)
    {
        try
        {
            return fit(Action.Recipe);
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException($"The recordings of '{Action.Name}' cannot be learnt from. {error.Cause}", inner: error);
        }
    }
}
