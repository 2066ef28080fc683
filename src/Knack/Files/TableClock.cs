using Column = Knack.Table.Column;

namespace Knack;

/// <summary>Finds a table's time column and reads it as seconds since the first row.</summary>
internal static class TableClock
{
    public static Column? Find(Table table)
    {
        // A short name such as "t" or "ms" may be a temperature or a moment; it is the time only if it behaves like one.
        return table.Columns.FirstOrDefault(
            column => column.Name is { Length: > 2 } name && ColumnNames.IsTime(name) && !IsUnset(column))
            ?? table.Columns.FirstOrDefault(IsClock)
            ?? table.Columns.FirstOrDefault(column => column.FirstText is { } row && Stamps.IsStamp(table.Cell(row, column)))
            ?? (table.Layout.Names is null && Ticks(table.Columns[0].Values) ? table.Columns[0] : null);
    }

    /// <summary>
    /// Whether the column's name hints at time and its values hardly ever turn back. As a channel it would leak the labels.
    /// </summary>
    public static bool IsClock(Column column)
    {
        if (column.Name is null || !ColumnNames.HintsAtTime(column.Name))
        {
            return false;
        }

        double[] known = Array.FindAll(column.Values, double.IsFinite);
        int direction = known.Length > 1 ? known[^1].CompareTo(known[0]) : 0;
        return direction != 0
            && known.Zip(known.Skip(1)).Count(pair => pair.Second.CompareTo(pair.First) == -direction) <= known.Length / 50;
    }

    /// <summary>Each row's time, NaN where the cell is a gap.</summary>
    public static (double[] Seconds, TimeColumn Description) Read(Table table, Column column)
    {
        bool dates = column.FirstText is { } text && Stamps.IsStamp(table.Cell(text, column));
        decimal?[] stamps = dates ? ReadDates(table, column) : ReadNumbers(table, column);
        decimal first = stamps.Min() ?? 0;
        double[] elapsed = [.. stamps.Select(stamp => (double?)(stamp - first) ?? double.NaN)];
        string name = column.Name ?? "time";
        double? stated = dates || NanosecondsAfter(table, column) is not null ? 1
            : ColumnNames.UnitsPerSecond(name)
                ?? ColumnNames.UnitsPerSecond(table.Layout.Units.ElementAtOrDefault(column.Index) ?? "");
        double units = stated ?? TimeColumn.GuessUnits((double)first, TimeColumn.TypicalStep(elapsed), elapsed.Max());
        double? start = TimeColumn.IsUnixTime((double)first / units) ? (double)first / units : null;
        return (Array.ConvertAll(elapsed, time => time / units),
            new TimeColumn(name, UnitsPerSecond: units) { Start = start, IsGuessed = stated is null && start is null });
    }

    public static Column? NanosecondsAfter(Table table, Column column) =>
        table.Columns.ElementAtOrDefault(column.Index + 1) is { Name: { } name } next && ColumnNames.IsNanosecondPart(name)
            ? next
            : null;

    /// <summary>Drivers that do not stamp their messages leave zeros.</summary>
    private static bool IsUnset(Column column) =>
        column.FirstText is null && column.Values.All(value => value is 0 or double.NaN);

    /// <summary>
    /// Without a header, only an even pace, step by step or overall, tells a clock from a joint that turns one way.
    /// </summary>
    private static bool Ticks(double[] values)
    {
        double step = TimeColumn.TypicalStep(values);
        double[] steps = [.. values.Zip(values.Skip(1), (before, after) => after - before).Where(each => each != 0)];
        return values.Length > 2 && values[0] >= 0 && steps.Length >= values.Length / 2 && steps.All(each => each > 0)
            && (steps.Count(each => Math.Abs(each - step) <= 0.35 * step) >= 0.6 * steps.Length || IsRamp(values));
    }

    private static bool IsRamp(double[] values) => values.Index().All(each =>
        Math.Abs((each.Item - values[0]) / (values[^1] - values[0]) - each.Index / (values.Length - 1.0)) < 0.1);

    private static decimal?[] ReadNumbers(Table table, Column column)
    {
        Column? nanoseconds = NanosecondsAfter(table, column);
        decimal?[] stamps = new decimal?[table.Rows.Count];
        for (int row = 0; row < stamps.Length; row++)
        {
            // Converting to decimal keeps fifteen digits. Only Unix times have more that matter.
            stamps[row] = Math.Abs(column.Values[row]) < 1e8 ? (decimal)column.Values[row]
                : table.Layout.Numbers.TryReadExactly(table.Cell(row, column), out decimal exact) ? exact
                : Gap(table, row, column);
            stamps[row] += nanoseconds?.Values[row] is >= 0 and < 1e9 and double part ? (decimal)part / 1e9m : 0;
        }

        return stamps;
    }

    private static decimal?[] ReadDates(Table table, Column column)
    {
        decimal?[] stamps = new decimal?[table.Rows.Count];
        decimal? previous = null;
        for (int row = 0; row < stamps.Length; row++)
        {
            if (!Stamps.TryRead(table.Cell(row, column), out int? day, out decimal seconds))
            {
                stamps[row] = Gap(table, row, column);
                continue;
            }

            // Without a date, the day is the one that brings the row nearest to the row before.
            decimal days = day ?? Math.Round(((previous ?? seconds) - seconds) / Stamps.SecondsPerDay);
            stamps[row] = previous = days * Stamps.SecondsPerDay + seconds;
        }

        return stamps;
    }

    private static decimal? Gap(Table table, int row, Column column) => Numbers.IsGap(table.Cell(row, column))
        ? null
        : throw table.Fault($"{Cells.Quote(table.Cell(row, column))} in {column.Title} is not a time. "
            + "Use numbers, or dates like 2024-05-17 14:03:09.250.", row);
}
