namespace Knack.Policies;

/// <summary>What an <see cref="Interpreter"/> asks for next.</summary>
internal readonly struct Instruction
{
    private Instruction(InstructionKind kind, int sensor, BoundCall call, double[] values, bool endsLook)
    {
        Kind = kind;
        Sensor = sensor;
        Call = call;
        Values = values;
        EndsLook = endsLook;
    }

    public InstructionKind Kind { get; }

    /// <summary>The sensing action to read. For a decline, it is the one that is to blame, if any. Otherwise it is -1.</summary>
    public int Sensor { get; }

    /// <summary>The behaviour to run. Only a preparation or a try has one.</summary>
    public BoundCall Call { get; }

    /// <summary>The values of the call's parameters, in the order of their names. Do not change them.</summary>
    public double[] Values { get; }

    /// <summary>Whether it is the first instruction after a look. The memory is then still as the look left it.</summary>
    public bool EndsLook { get; }

    public static Instruction Sense(int sensor) => new(InstructionKind.Sense, sensor, null!, [], endsLook: false);

    public static Instruction Make(PlannedMove move, bool endsLook) =>
        new(move.Call.IsBasic ? InstructionKind.Try : InstructionKind.Prepare, -1, move.Call, move.Values, endsLook);

    public static Instruction Decline(int? sensor) => new(InstructionKind.Decline, sensor ?? -1, null!, [], endsLook: true);
}

internal enum InstructionKind
{
    /// <summary>Read a sensing action, and tell the memory what it found before asking for the next instruction.</summary>
    Sense,

    /// <summary>Run a preparatory behaviour.</summary>
    Prepare,

    /// <summary>Run the basic behaviour and the check. Ask for a further instruction only after a miss.</summary>
    Try,

    /// <summary>The run ends here, without a further move.</summary>
    Decline,
}

/// <summary>Why a run has declined.</summary>
internal enum DeclineReason
{
    /// <summary>It has not.</summary>
    None,

    /// <summary>No rule applies, or the one that applies says that no way is known.</summary>
    NoWay,

    /// <summary>A rule needs a sensing action that has not been read and cannot be.</summary>
    NoReadingLeft,

    /// <summary>A rule needs a measure that its sensing action could not give.</summary>
    NotMeasured,

    /// <summary>The last reading that the policy may take was wild.</summary>
    WildReading,

    /// <summary>The rule's steps would pass the limit of behaviours in a run.</summary>
    TooLong,

    /// <summary>The rule that was to be followed first has a value that is undefined.</summary>
    Undefined,
}
