using Knack.Common;

namespace Knack.Policies;

/// <summary>
/// All that a run knows and has used: the readings of this look, the previous readings, and the moves made. It does not depend on
/// the policy, so a copy can be carried on by another one. A look ends when a move is recorded.
/// </summary>
internal sealed class RunMemory
{
    private readonly Sensor[] sensors;

    /// <summary>Each slot's number in this look, and then each slot's previous number. NaN is none.</summary>
    private readonly double[] numbers;
    private readonly int slots;

    /// <summary>Kept only from a sensing action's second reading in a look.</summary>
    private RunningMean[]? means;

    public RunMemory(Layout layout)
    {
        Layout = layout;
        slots = layout.SlotCount;
        sensors = new Sensor[layout.SensorCount];
        numbers = new double[2 * slots];
        numbers.AsSpan().Fill(double.NaN);
    }

    private RunMemory(RunMemory other)
    {
        Layout = other.Layout;
        slots = other.slots;
        sensors = other.sensors.AsSpan().ToArray();
        numbers = other.numbers.AsSpan().ToArray();
        means = other.means?.AsSpan().ToArray();
        Holding = other.Holding;
        LastMove = other.LastMove;
        ReadingsUsed = other.ReadingsUsed;
        BehavioursUsed = other.BehavioursUsed;
        TriesUsed = other.TriesUsed;
    }

    public Layout Layout { get; }

    /// <summary>Whether the hand may hold the object. Whoever carries out the moves keeps this up to date.</summary>
    public bool Holding { get; set; }

    /// <summary>The latest move, or null if nothing has been moved yet.</summary>
    public MadeMove? LastMove { get; private set; }

    /// <summary>Every reading that is heard counts, a wild one too. An argument does not.</summary>
    public int ReadingsUsed { get; set; }

    /// <summary>The moves made, tries included.</summary>
    public int BehavioursUsed { get; private set; }

    public int TriesUsed { get; private set; }

    public RunMemory Copy() => new(this);

    /// <summary>Whether a sensing action has a reading in this look.</summary>
    public bool HasRead(int sensor) => sensors[sensor].Votes.State is not null;

    /// <summary>The state that a sensing action's readings in this look vote for, or null if it has none.</summary>
    public string? StateOf(int sensor) => sensors[sensor].Votes.State;

    public string? PreviousStateOf(int sensor) => sensors[sensor].PreviousState;

    /// <inheritdoc cref="Votes.Lead"/>
    public int LeadOf(int sensor) => sensors[sensor].Votes.Lead;

    /// <summary>The mean of a measure's readings in this look, or NaN if it has none.</summary>
    public double Number(int slot) => numbers[slot];

    public double PreviousNumber(int slot) => numbers[slots + slot];

    public void Hear(int sensor, string state)
    {
        ReadingsUsed += Layout.IsArgument(sensor) ? 0 : 1;
        sensors[sensor].Votes.Add(state);
    }

    /// <param name="sensor">A sensing action that measures.</param>
    /// <param name="numbers">Its numbers in the order of its profile, with NaN for one that it could not measure.</param>
    public void Hear(int sensor, ReadOnlySpan<double> numbers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.Length, Layout.MeasureCountOf(sensor));
        if (HasRead(sensor))
        {
            Average(sensor, numbers);
        }
        else
        {
            numbers.CopyTo(NumbersOf(sensor));
        }

        Hear(sensor, SensingAction.AnyState);
    }

    /// <summary>A wild reading is no reading, and casts doubt on those of the same sensing action just before it.</summary>
    public void HearWild(int sensor)
    {
        ReadingsUsed++;
        Forget(sensor);
    }

    /// <summary>Notes that a move has been made. The readings of this look become the previous ones. Arguments stay.</summary>
    public void Record(PlannedMove move)
    {
        LastMove = new(move, LastMove);
        BehavioursUsed++;
        TriesUsed += move.Call.IsBasic ? 1 : 0;
        for (int sensor = 0; sensor < sensors.Length; sensor++)
        {
            if (HasRead(sensor))
            {
                sensors[sensor].PreviousState = StateOf(sensor);
                NumbersOf(sensor).CopyTo(numbers.AsSpan(slots + Layout.FirstSlotOf(sensor)));
                if (!Layout.IsArgument(sensor))
                {
                    Forget(sensor);
                }
            }
        }
    }

    /// <returns>The value, or NaN if the behaviour has not run, or last ran without a formula for that parameter.</returns>
    public double LastSent(string behaviour, string parameter)
    {
        for (MadeMove? move = LastMove; move is not null; move = move.Earlier)
        {
            if (!move.Call.IsBasic && move.Call.Name == behaviour)
            {
                int place = Array.IndexOf(move.Call.ParameterNames, parameter);
                return place < 0 ? double.NaN : move.Values[place];
            }
        }

        return double.NaN;
    }

    public bool HasRunInThisTry(string behaviour)
    {
        for (MadeMove? move = LastMove; move is { Call.IsBasic: false }; move = move.Earlier)
        {
            if (move.Call.Name == behaviour)
            {
                return true;
            }
        }

        return false;
    }

    private Span<double> NumbersOf(int sensor) => numbers.AsSpan(Layout.FirstSlotOf(sensor), Layout.MeasureCountOf(sensor));

    private void Forget(int sensor)
    {
        sensors[sensor].Votes = default;
        NumbersOf(sensor).Fill(double.NaN);
    }

    private void Average(int sensor, ReadOnlySpan<double> heard)
    {
        means ??= new RunningMean[slots];
        bool isSecond = LeadOf(sensor) == 1;
        for (int place = 0; place < heard.Length; place++)
        {
            int slot = Layout.FirstSlotOf(sensor) + place;
            double? period = Layout.Sensing[sensor].Measures![place].Period;
            if (isSecond)
            {
                means[slot] = default;
                means[slot].Add(numbers[slot], period);
            }

            means[slot].Add(heard[place], period);
            numbers[slot] = means[slot].Mean(period);
        }
    }

    private struct Sensor
    {
        public Votes Votes;
        public string? PreviousState;
    }
}
