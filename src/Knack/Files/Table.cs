using System.Runtime.CompilerServices;

namespace Knack;

/// <summary>
/// The cells of a table as numbers, column by column, before it is known which are time and which are channels.
/// </summary>
internal sealed class Table
{
    public const int MostValues = 20_000_000;

    private readonly Cells cells;
    private readonly string path;

    public Table(TableLayout layout, string path)
    {
        (Layout, this.path, cells) = (layout, path, new Cells(layout.Separator));
        Rows = layout.Rows;
        if (layout.Width > Cells.Most || (long)layout.Width * Rows.Count > MostValues)
        {
            throw new InputException(
                $"The table has more than {Cells.Most:N0} columns or {MostValues:N0} values. "
                + "Keep only what one action recorded.", path);
        }

        Columns = [.. Enumerable.Range(0, layout.Width)
            .Select(index => new Column(index, layout.Names?[index], new double[Rows.Count]))];
        for (int row = 0; row < Rows.Count; row++)
        {
            ReadRow(row);
        }
    }

    public TableLayout Layout { get; }

    public IReadOnlyList<TextLine> Rows { get; }

    public IReadOnlyList<Column> Columns { get; }

    public ReadOnlySpan<char> Cell(int row, Column column) => cells.Split(Rows[row])[column.Index];

    public InputException Fault(string cause, int row) => new(cause, path, Rows[row].Number);

    public InputException HeaderFault(string cause) => new(cause, path, Layout.HeaderLine);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRow(int row)
    {
        cells.Split(Rows[row]);
        if (cells.Count < Layout.Width || cells.Filled > Layout.Width)
        {
            string expected = Layout.HeaderLine is { } line ? $"the header on line {line} names" : "the other rows have";
            string advice = cells.Filled > Layout.Width && Layout.Separator == ','
                ? "If the numbers have decimal commas, separate the columns with semicolons."
                : "Complete or remove the row, or start it with # if it is a comment.";
            throw Fault($"This row has {cells.Filled} values, but {expected} {Layout.Width}. {advice}", row);
        }

        Numbers numbers = Layout.Numbers;
        for (int index = 0; index < Columns.Count; index++)
        {
            Column column = Columns[index];
            ReadOnlySpan<char> cell = cells[index];
            if (numbers.TryRead(cell, out column.Values[row]))
            {
                column.NumberCount++;
                if (Layout.Separator == ',' && numbers.GroupMark is null && cell.Count(',') == 1 && Numbers.CouldBeGrouped(cell))
                {
                    throw Fault(
                        $"The comma in {Cells.Quote(cell)} may mark decimals or thousands. Save the numbers with points.", row);
                }

                continue;
            }

            column.Values[row] = double.NaN;
            column.IsBlank &= cell.IsEmpty;
            column.FirstText ??= Numbers.IsGap(cell) ? null : row;
        }
    }

    /// <summary>One column; its values are NaN where its cells are not numbers.</summary>
    internal sealed record Column(int Index, string? Name, double[] Values)
    {
        public int NumberCount { get; set; }

        /// <summary>Whether all cells that are not numbers are empty.</summary>
        public bool IsBlank { get; set; } = true;

        /// <summary>The first row whose cell is neither a number nor a gap.</summary>
        public int? FirstText { get; set; }

        public string Title => string.IsNullOrEmpty(Name) ? $"column {Index + 1}" : $"column {Cells.Quote(Name)}";
    }
}
