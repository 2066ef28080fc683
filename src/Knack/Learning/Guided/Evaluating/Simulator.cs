using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Evaluating;

/// <summary>The moment in a simulated run at which the policy has looked and is about to choose.</summary>
/// <param name="At">The true situation.</param>
/// <param name="Memory">What the run knows, and has used up.</param>
/// <param name="Run">The number of the run, which gives its luck.</param>
/// <param name="Moves">The moves that it has made.</param>
/// <param name="Readings">The readings that it has taken.</param>
internal sealed record Moment(Situation At, RunMemory Memory, int Run, int Moves, int Readings);

/// <summary>
/// Plays the robot's part for the real interpreter, in simulated worlds. It has no formula for any kind of slip or rule. A try
/// is not drawn: the run counts its chance as a success, and goes on with the rest as a miss.
/// </summary>
/// <param name="words">The task's variables and actions.</param>
/// <param name="worlds">The worlds.</param>
/// <param name="thrift">What an action's cost is multiplied by.</param>
internal sealed class Simulator(Vocabulary words, IWorlds worlds, double thrift = 1)
{
    private readonly Luck luck = new();
    private readonly double[] measures = new double[words.Variables.Length];

    /// <summary>The vocabulary numbers the sensing actions in the same way.</summary>
    public Layout Layout { get; } = new(words.Sensors);

    /// <summary>The steps that have been simulated, which is the measure of a search's effort.</summary>
    public long Steps { get; private set; }

    /// <summary>A run before its first look.</summary>
    public Moment Start(Situation at, int run) => new(at, MemoryAt(at), run, Moves: 0, Readings: 0);

    /// <summary>The same moment with readings of further sensing actions.</summary>
    public Moment Informed(Moment moment, IEnumerable<int> sensors)
    {
        RunMemory memory = moment.Memory.Copy();
        luck.Begin(moment.Run);
        foreach (int sensor in sensors.Where(sensor => !memory.HasRead(sensor)))
        {
            luck.ForReading(Skill.MaxBehaviours + moment.Moves * words.Sensors.Length + sensor);
            Read(moment.At, sensor, memory);
        }

        return moment with { Memory = memory };
    }

    /// <summary>The situation after some moves, or null if the run is lost on the way.</summary>
    public Situation? After(Situation? at, ReadOnlySpan<int> actions, double[][] parameters, int run)
    {
        luck.Begin(run);
        for (int i = 0; i < actions.Length && at is not null; i++)
        {
            Steps++;
            luck.ForMove(i);
            at = worlds.Move(at, actions[i], parameters[i], luck);
        }

        return at;
    }

    /// <summary>Runs a policy to its end.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="from">Where the run stands. Its memory is used up.</param>
    /// <param name="first">A rule to follow at once, in place of the policy's choice.</param>
    /// <param name="watch">Is told the moment and the rule's index at each choice. It must copy a memory to keep it.</param>
    public Outlook Run(BoundPolicy policy, Moment from, BoundRule? first = null, Action<Moment, int>? watch = null)
    {
        (Situation at, RunMemory memory, int run, int moves, int readings) = from;
        Interpreter interpreter = new(policy, memory);
        Outlook outlook = default;
        double unsettled = 1;
        luck.Begin(run);
        foreach (Instruction instruction in interpreter.Instructions(first))
        {
            Steps++;
            if (instruction.EndsLook)
            {
                watch?.Invoke(new(at, memory, run, moves, readings), interpreter.ChosenIndex);
            }

            switch (instruction.Kind)
            {
                case InstructionKind.Sense:
                    luck.ForReading(readings++);
                    outlook += unsettled * Costing(words.ActionOfSensor(instruction.Sensor), []);
                    if (!Read(at, instruction.Sensor, memory))
                    {
                        return outlook;
                    }

                    at = worlds.AfterReading(at, instruction.Sensor);
                    break;

                case InstructionKind.Prepare:
                    luck.ForMove(moves++);
                    (int action, double[] parameters) = words.Find(instruction.Call, instruction.Values);
                    outlook += unsettled * Costing(action, parameters);
                    if (worlds.Move(at, action, parameters, luck) is not { } next)
                    {
                        return outlook with { Misses = outlook.Misses + unsettled };
                    }

                    at = next;
                    break;

                case InstructionKind.Try:
                    luck.ForMove(moves++);
                    double[] tried = words.ValuesOf(words.Basic, instruction.Call, instruction.Values);
                    double chance = worlds.Chance(at, tried);
                    outlook += unsettled * (Costing(words.Basic, tried) with { Success = chance, Misses = 1 - chance });
                    unsettled *= 1 - chance;
                    if (policy.Policy.MaxTries == 1 || worlds.AfterMiss(at, luck) is not { } left)
                    {
                        return outlook;
                    }

                    at = left;
                    break;

                default:
                    return outlook with { Declines = interpreter.HasNoWay ? unsettled : 0 };
            }

            memory.Holding = at.Holding;
        }

        return outlook;
    }

    private RunMemory MemoryAt(Situation at)
    {
        RunMemory memory = new(Layout);
        for (int source = words.Readable; source < words.Sensors.Length; source++)
        {
            Preview.HearTruth(words, at, source, memory);
        }

        return memory;
    }

    private Outlook Costing(int action, double[] parameters) => new(0, 0, thrift * worlds.CostOf(action, parameters), 0);

    /// <returns>Whether the reading was familiar. A run ends at one that is not.</returns>
    private bool Read(Situation at, int sensor, RunMemory memory)
    {
        if (words.Sensors[sensor].Measures is { Count: int count })
        {
            worlds.ReadNumbers(at, sensor, luck, measures);
            memory.Hear(sensor, measures.AsSpan(0, count));
            return true;
        }

        string? state = worlds.ReadState(at, sensor, luck);
        memory.Hear(sensor, state ?? Vocabulary.Unfamiliar);
        return state is not null;
    }
}
