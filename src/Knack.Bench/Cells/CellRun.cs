namespace Knack.Bench.Cells;

/// <summary>One run in a cell, as an expert makes it. Going beyond the skill's limits throws.</summary>
internal sealed class CellRun
{
    private readonly CodedCell cell;
    private double secondsMoving;

    /// <summary>Resets the cell to a random start.</summary>
    public CellRun(CodedCell cell)
    {
        this.cell = cell;
        ReadingsLeft = cell.Skill.MaxReadings;
        TriesLeft = cell.Skill.MaxTries;
        cell.DrawArguments();
        cell.Reset();
    }

    public IReadOnlyDictionary<string, ArgumentValue> Arguments => cell.Told;

    public int ReadingsLeft { get; private set; }

    public int BehavioursLeft { get; private set; } = Skill.MaxBehaviours;

    public int TriesLeft { get; private set; }

    /// <summary>The robot actions so far: the reset, the readings, the behaviours and the tries.</summary>
    public int Actions { get; private set; } = 1;

    /// <summary>The robot time so far, without the reset. A reading takes a second.</summary>
    public double Seconds => cell.Skill.MaxReadings - ReadingsLeft + secondsMoving;

    /// <inheritdoc cref="CodedCell.ReadState"/>
    public int ReadState(string name)
    {
        ReadingsLeft = Spend(ReadingsLeft, "readings");
        return cell.ReadState(name);
    }

    /// <inheritdoc cref="CodedCell.ReadNumbers"/>
    public CellNumbers ReadNumbers(string name)
    {
        ReadingsLeft = Spend(ReadingsLeft, "readings");
        return cell.ReadNumbers(name);
    }

    /// <inheritdoc cref="CodedCell.Act"/>
    public void Act(string name, params ReadOnlySpan<double> values)
    {
        BehavioursLeft = Spend(BehavioursLeft, "behaviours");
        cell.Act(name, values);
        secondsMoving += cell.SecondsOf(name);
    }

    /// <inheritdoc cref="CodedCell.Try"/>
    public bool Try(params ReadOnlySpan<double> values)
    {
        TriesLeft = Spend(TriesLeft, "tries");
        bool succeeded = cell.Try(values);
        secondsMoving += cell.SecondsOf(CodedCell.Basic);
        return succeeded;
    }

    private int Spend(int left, string what)
    {
        if (left == 0)
        {
            throw new InvalidOperationException($"The run in {cell.GetType().Name} has no {what} left.");
        }

        Actions++;
        return left - 1;
    }
}
