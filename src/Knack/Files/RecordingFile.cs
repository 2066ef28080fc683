using System.Globalization;
using Column = Knack.Table.Column;

namespace Knack;

/// <summary>Reads and writes recordings and demonstrations as text tables, one row a time.</summary>
public static class RecordingFile
{
    /// <summary>The time between rows, in seconds, of a file without a time column.</summary>
    internal const double AssumedStep = 0.01;

    /// <summary>Reads a table in any usual encoding, separator, decimal mark and unit of time. Its time starts at zero.</summary>
    /// <exception cref="InputException">The file is absent, too large, damaged or ambiguous.</exception>
    public static Recording Read(string path) => Parse(TextFile.Read(path), path);

    /// <summary>Writes comma-separated values with the time, in seconds, first. Every value reads back exactly.</summary>
    public static void Write(TimeSeries series, TextWriter writer)
    {
        // Rows that are seconds apart would pass for milliseconds unless the header says otherwise.
        double guessed =
            TimeColumn.GuessUnits(series.Time[0], TimeColumn.TypicalStep(series.Time), series.Time[^1] - series.Time[0]);
        Write(series, writer, new TimeColumn(guessed == 1 ? "time" : "time [s]"));
    }

    /// <summary>
    /// Writes the time under the name, at the place and in the unit of <paramref name="clock"/>; with null, no time.
    /// </summary>
    internal static void Write(TimeSeries series, TextWriter writer, TimeColumn? clock)
    {
        void WriteRow(IEnumerable<string> channels, string time)
        {
            List<string> cells = [.. channels];
            if (clock is not null)
            {
                cells.Insert(Math.Min(clock.Position, cells.Count), time);
            }

            writer.Write(string.Join(',', cells) + '\n');
        }

        WriteRow(series.Channels.Select(name => Quoted(ColumnNames.AsText(name))), Quoted(ColumnNames.AsText(clock?.Name ?? "")));
        for (int row = 0; row < series.Length; row++)
        {
            double time = clock is { UnitsPerSecond: > 1 }
                ? Math.Round(series.Time[row] * clock.UnitsPerSecond, 6)
                : series.Time[row];
            WriteRow(series.Row(row).ToArray().Select(Text), Text(time));
        }
    }

    internal static Recording Parse(string text, string path)
    {
        Table table = new(TableLayout.Find(text, path), path);
        Column? clock = TableClock.Find(table);
        List<Column> channels = [.. table.Columns.Where(column => column != clock && IsChannel(table, column, clock))];
        string[] names = Names(table, channels);
        (double[] time, TimeColumn? description) = clock is null
            ? ([.. Enumerable.Range(0, table.Rows.Count).Select(row => row * AssumedStep)], null)
            : TableClock.Read(table, clock);

        int[] order = RowOrder.ByTime(table, time);
        double[] values = new double[order.Length * channels.Count];
        for (int channel = 0; channel < channels.Count; channel++)
        {
            double[] column = channels[channel].Values;
            for (int row = 0; row < order.Length; row++)
            {
                values[row * channels.Count + channel] = column[order[row]];
            }
        }

        return new Recording(names, Array.ConvertAll(order, row => time[row]), values)
        {
            Source = path,
            TimeColumn = description is null
                ? null
                : description with { Position = channels.Count(each => each.Index < clock!.Index) },
        };
    }

    private static bool IsChannel(Table table, Column column, Column? clock)
    {
        if (column.Name is { } name && (ColumnNames.IsEnvelope(name)
            || (clock is not null && column == TableClock.NanosecondsAfter(table, clock))
            || (ColumnNames.IsTime(name) && name.Length > 2) || TableClock.IsClock(column)
            || (ColumnNames.IsCounter(name) && column.Values.All(double.IsInteger) && CountsUp(column.Values))))
        {
            return false;
        }

        if (column.FirstText is not { } row)
        {
            return column.NumberCount > 0 || !column.IsBlank;
        }

        // A column of words is a note or a frame's name. Numbers with something attached must not vanish as one.
        bool words = IsWords(table.Cell(row, column)) || IsWords(table.Cell(table.Rows.Count - 1, column));
        return column.NumberCount == 0 && words ? false : throw table.Fault(
            $"{Cells.Quote(table.Cell(row, column))} in {column.Title} is not a number. "
            + "Correct it, or leave the cell empty to mark a gap.", row);
    }

    private static bool IsWords(ReadOnlySpan<char> cell) =>
        cell.TrimStart("-+−.([<>~ ") is not [>= '0' and <= '9', ..] || Stamps.IsDate(cell) || Stamps.IsStamp(cell);

    private static bool CountsUp(double[] values) =>
        values.Length > 1 && values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First);

    private static string[] Names(Table table, List<Column> channels)
    {
        if (!channels.Exists(channel => channel.NumberCount > 0))
        {
            throw table.HeaderFault("The table has no channel with numbers. Beside the time, a recording needs at least one.");
        }

        string[] names = [.. channels.Select((channel, index) =>
            string.IsNullOrEmpty(channel.Name) ? ColumnNames.Unnamed(index) : ColumnNames.Channel(channel.Name))];
        return names.CountBy(name => name).FirstOrDefault(group => group.Value > 1).Key is { } repeated
            ? throw table.HeaderFault($"Two columns are named {Cells.Quote(repeated)}. Rename or remove one.")
            : names;
    }

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static string Quoted(string name) => name.Any(",;\t\"\r\n".Contains)
        ? $"\"{name.Replace("\"", "\"\"").ReplaceLineEndings(" ")}\""
        : name;
}
