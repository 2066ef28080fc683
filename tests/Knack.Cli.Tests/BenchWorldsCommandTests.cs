using System.Diagnostics;
using System.Text.Json;

namespace Knack.Cli.Tests;

public class BenchWorldsCommandTests
{
    [Fact]
    public async Task The_table_holds_described_and_coded_worlds_and_a_line_for_each_learner_follows()
    {
        using var folder = new TempFolder();

        var result = await KnackTool.RunAsync(
            folder.Path, "bench", "worlds", "book-5", "die", "--learner", "r-max", "--learner", "paper", "--robots", "1");

        var output = result.Exits(0).Out;
        Assert.Matches("world +learner +solved +actions +90th +resets +success +a run +expert +well-trained", output);
        Assert.Matches(@"book-5 +r-max +1 .* - ", output);
        Assert.Matches(@"die +r-max +0 .* 9\d\.\d% in [89]\.\d ", output);
        Assert.Matches(@"r-max solved 1 of 2 \(50\.0%\), in a median of \d+ actions\. The geometric mean", output);
        Assert.Contains("paper solved ", output);
    }

    [Fact]
    public async Task A_processor_with_narrower_vectors_gives_the_same_plays()
    {
        Assert.Equal(await PlayAsync(bits: 512), await PlayAsync(bits: 128));

        static async Task<string> PlayAsync(int bits)
        {
            string[] arguments = ["bench", "worlds", "glue", "--learner", "guided", "--robots", "1", "--ends-only", "--json"];
            ProcessStartInfo start = new(TestedTool.Program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["DOTNET_PreferredVectorBitWidth"] = $"{bits}" },
            };
            return (await KnackTool.FinishAsync(Process.Start(start))).Exits(0).Out;
        }
    }

    [Fact]
    public async Task The_json_counts_solved_plays_resets_and_causes_and_gives_the_expert()
    {
        using var folder = new TempFolder();

        var result = await KnackTool.RunAsync(
            folder.Path, "bench", "worlds", "sticky", "jammed-small", "--learner", "guided", "--robots", "2", "--json");

        var sticky = result.Exits(0).Json[0];
        var jammed = result.Json[1];
        Assert.Equal(2, Number(sticky, "play", "solved"));
        Assert.InRange(Number(sticky, "play", "resets"), 10, Number(sticky, "play", "actions") / 2);
        Assert.InRange(Number(sticky, "play", "runActions"), 3, 15);
        Assert.InRange(Number(sticky, "expert", "success"), 0.92, 1);
        Assert.InRange(Number(sticky, "expert", "runActions"), 3, 15);
        Assert.Empty(sticky.GetProperty("causes").EnumerateObject());
        Assert.Equal(0, Number(jammed, "play", "solved"));
        Assert.Equal(2, Number(jammed, "causes", "needsBehaviour"));
        Assert.Equal(JsonValueKind.Null, jammed.GetProperty("expert").ValueKind);
        Assert.Equal(0.5, Number(jammed, "overall", "solvedShare"));
    }

    private static double Number(JsonElement entry, string part, string field) =>
        entry.GetProperty(part).GetProperty(field).GetDouble();
}
