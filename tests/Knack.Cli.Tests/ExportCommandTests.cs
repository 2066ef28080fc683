using System.Xml.Linq;

namespace Knack.Cli.Tests;

public sealed class ExportCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public ExportCommandTests()
    {
        folder.Write("world.yaml", """
            states: [open, closed, filled]
            start: [open, closed]
            behaviours: {lift-lid: {effects: {closed: open, open: closed}}, drop: {effects: {open: filled}}}
            sensing: {lid: {}}
            checks: {full: filled}
            """);
        folder.Write("knack.yaml", """
            robot: {model: world.yaml}
            behaviours: {lift-lid: {}}
            sensing: {lid: {reports: [open, closed]}}
            skills: {fill: {basic: drop, success: full}}
            """);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_format_goes_to_standard_output_and_holds_the_policy_that_show_prints()
    {
        var shown = (await KnackTool.RunAsync(folder.Path, "play", "--json")).Exits(0).Json.GetProperty("skills")[0];
        File.Delete(folder["world.yaml"]);

        var json = (await KnackTool.RunAsync(folder.Path, "export", "fill")).Exits(0);
        var tree = (await KnackTool.RunAsync(folder.Path, "export", "fill", "--format", "btcpp")).Exits(0);
        var graph = (await KnackTool.RunAsync(folder.Path, "export", "fill", "--format", "dot", "--json")).Exits(0);

        Assert.Equal(shown.GetProperty("policy").ToString(), json.Json.GetProperty("skills")[0].GetProperty("policy").ToString());
        var behaviours = XDocument.Parse(tree.Out).Descendants("Behave").Select(node => (string)node.Attribute("behaviour"));
        Assert.Equal(["lift-lid", "drop"], behaviours);
        Assert.StartsWith("digraph", graph.Json.GetProperty("text").GetString());
        Assert.Equal("", json.Error + tree.Error + graph.Error);
    }

    [Fact]
    public async Task A_skill_that_is_not_well_trained_is_exported_with_a_warning()
    {
        await KnackTool.RunAsync(folder.Path, "play", "--rollouts", "1");

        var export = (await KnackTool.RunAsync(folder.Path, "export", "fill", "--format", "json")).Exits(0);

        Assert.False(export.Json.GetProperty("skills")[0].GetProperty("wellTrained").GetBoolean());
        Assert.Contains("'fill' is not well-trained", export.Error);
    }

    [Theory]
    [InlineData("export fill", "Play it first")]
    [InlineData("export fil", "Did you mean 'fill'?")]
    [InlineData("export fill --format xml", "btcpp")]
    public async Task What_cannot_be_done_is_refused_with_advice_and_no_output(string command, string advice)
    {
        var result = (await KnackTool.RunAsync(folder.Path, command.Split(' '))).Exits(2);

        Assert.Contains(advice, result.Error);
        Assert.Equal("", result.Out);
    }
}
