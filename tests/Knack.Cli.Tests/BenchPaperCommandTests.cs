namespace Knack.Cli.Tests;

public class BenchPaperCommandTests
{
    [Fact]
    public async Task It_needs_no_project_and_gives_twelve_cells_and_four_plots()
    {
        using var folder = new TempFolder();

        var result = await KnackTool.RunAsync(folder.Path, "bench", "paper", "--robots", "5", "--out", "my plots", "--json");

        var cells = result.Exits(0).Json.EnumerateArray().ToList();
        IEnumerable<string> Column(string field) => cells.Select(cell => cell.GetProperty(field).GetRawText());
        Assert.Equal(["\"plain\"", "\"active\"", "\"creative\""], Column("variant").Distinct());
        Assert.Equal("5 10 15 20 5 10 15 20 5 10 15 20", string.Join(' ', Column("behaviours")));
        Assert.Equal("57 109 162 217 52 100 150 199 63 127 213 null", string.Join(' ', Column("published")));
        Assert.InRange(cells[0].GetProperty("rollouts").GetInt32(), 1, 400);
        Assert.Equal(4, Directory.GetFiles(folder["my plots"], "*.svg").Length);
    }

    [Theory]
    [InlineData("--robots", "0", "--robots")]
    [InlineData("--out", "taken", "taken")]
    public async Task A_bad_option_is_refused_before_the_run(string option, string value, string named)
    {
        using var folder = new TempFolder();
        folder.Write("taken", "a file");

        var result = await KnackTool.RunAsync(folder.Path, "bench", "paper", option, value);

        Assert.Contains(named, result.Exits(2).Error);
    }
}
