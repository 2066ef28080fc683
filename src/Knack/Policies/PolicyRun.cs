using Knack.Common;

namespace Knack.Policies;

/// <summary>Carries out a <see cref="RulePolicy"/> once, by connecting an <see cref="Interpreter"/> to a rollout.</summary>
internal sealed class PolicyRun
{
    private readonly RolloutInProgress rollout;
    private readonly RunMemory memory;
    private readonly Interpreter interpreter;

    /// <summary>The named states of the latest look, by sensing action. They are kept while its moves are made.</summary>
    private readonly OrderedDictionary<string, string> named = [];

    /// <summary>The choices among the arguments that the policy uses. They tell starts apart as named states do.</summary>
    private readonly List<string> choices = [];

    /// <param name="policy">The policy.</param>
    /// <param name="rollout">Shows what each move found.</param>
    /// <param name="profileOf">Describes a sensing action, or the source of an argument.</param>
    public PolicyRun(RulePolicy policy, RolloutInProgress rollout, Func<string, SensingProfile> profileOf)
    {
        Layout layout = new([.. policy.Sources.Select(profileOf)]);
        this.rollout = rollout;
        memory = new(layout);
        interpreter = new(new(policy, layout), memory);
        foreach ((int sensor, string source) in policy.Sources.Index())
        {
            if (ArgumentSource.ReadingOf(source, rollout.Arguments) is { } given)
            {
                memory.Hear(sensor, given);
                choices.AddRange(given.Measures is null ? [given.State] : []);
            }
        }
    }

    /// <inheritdoc cref="Interpreter.Chosen"/>
    public Rule? Chosen => interpreter.Chosen?.Rule;

    /// <inheritdoc cref="Interpreter.HasNoWay"/>
    public bool HasNoWay => interpreter.HasNoWay;

    /// <summary>The named states that the latest readings gave, such as "book, spine", or "any" if there are none.</summary>
    public string States => string.Join(", ", choices.Concat(named.Values).DefaultIfEmpty(SensingAction.AnyState));

    /// <summary>The named state that a sensing action has given in the latest look, or null if it has given none.</summary>
    public string? StateOf(string sensing) => named.GetValueOrDefault(sensing);

    /// <summary>A move after a try is asked for only if that try has missed.</summary>
    public IEnumerable<Move> Moves()
    {
        bool wasLooking = false;
        foreach (Instruction instruction in interpreter.Instructions())
        {
            bool isLooking = instruction.Kind == InstructionKind.Sense;
            if (!wasLooking && (isLooking || instruction.EndsLook))
            {
                named.Clear();
            }

            yield return MoveOf(instruction);
            if (isLooking)
            {
                Hear(instruction.Sensor, rollout.Reading!);
            }

            memory.Holding = rollout.Holding;
            wasLooking = isLooking;
        }
    }

    private static Dictionary<string, double>? ValuesOf(Instruction instruction) =>
        instruction.Call.HasParameters ? instruction.Call.ParameterNames.Zip(instruction.Values).ToDictionary() : null;

    private Move MoveOf(Instruction instruction) => instruction.Kind switch
    {
        InstructionKind.Sense => Move.Sense(NameOf(instruction.Sensor)),
        InstructionKind.Prepare => Move.Prepare(instruction.Call.Name, ValuesOf(instruction)),
        InstructionKind.Try => Move.Try(ValuesOf(instruction)),
        _ => Move.Decline(WhyNot(instruction.Sensor)),
    };

    private void Hear(int sensor, Reading reading)
    {
        if (reading.IsWild)
        {
            memory.HearWild(sensor);
            return;
        }

        memory.Hear(sensor, reading);
        if (reading.Measures is null)
        {
            named[NameOf(sensor)] = memory.StateOf(sensor)!;
        }
    }

    private string WhyNot(int sensor) => interpreter.WhyDeclined switch
    {
        DeclineReason.TooLong => $"A run has at most {Skill.MaxBehaviours} behaviours, and this one would need more.",
        DeclineReason.WildReading => Rollout.WhyUnfamiliar(NameOf(sensor), rollout.Reading!),
        DeclineReason.NotMeasured when Unmeasured(sensor) is [_, ..] missing =>
            $"'{NameOf(sensor)}' could not measure {Words.List(missing)}, so nothing more was moved.",
        DeclineReason.NotMeasured or DeclineReason.NoReadingLeft =>
            $"No reading was left for '{NameOf(sensor)}', so nothing more was moved.",
        _ => $"No way is known from the state '{States}', so nothing more was moved.",
    };

    private List<string> Unmeasured(int sensor)
    {
        int first = memory.Layout.FirstSlotOf(sensor);
        IReadOnlyList<Measure> measures = memory.Layout.Sensing[sensor].Measures ?? [];
        return [.. measures.Where((_, place) => double.IsNaN(memory.Number(first + place))).Select(measure => measure.Name)];
    }

    private string NameOf(int sensor) => memory.Layout.Sensing[sensor].Name;
}
