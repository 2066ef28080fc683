namespace Knack.Cli.Tests.Line;

/// <summary>A press that works at a stiffness from 10 to 40, and may have any from 1 to 10,000.</summary>
public sealed class WideParameterTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public async Task On_a_logarithmic_scale_play_finds_a_window_in_the_lowest_half_percent_of_the_range(int seed)
    {
        Outside.Program("python3");
        using var folder = new TempFolder();
        var source = Path.Combine(Outside.Repository, "tests/Knack.Cli.Tests/Line/wide-parameter");
        File.Copy(Path.Combine(source, "robot.py"), folder["robot.py"]);
        folder.Write("knack.yaml", File.ReadAllText(Path.Combine(source, "knack.yaml")).Replace("10000}", "10000, scale: log}"));

        (await folder.KnackAsync("play", "--seed", $"{seed}", "--max-actions", "200")).Exits(0);
        (await folder.KnackAsync("run", "insert", "--reset", "--record")).Exits(0);

        var run = (await folder.KnackAsync("history", "--last", "1", "--json")).Json[0];
        Assert.InRange(run.GetProperty("values")[0].GetProperty("numbers").GetProperty("stiffness").GetDouble(), 10, 40);
    }
}
