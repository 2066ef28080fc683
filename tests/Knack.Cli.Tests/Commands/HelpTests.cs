using System.CommandLine;

namespace Knack.Cli.Tests;

public sealed class HelpTests
{
    public static TheoryData<string> Commands => [.. Leaves(Tool.Root(), "").Select(leaf => leaf.Path)];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Every_command_has_an_example_that_parses_and_the_manual_has_all_its_options(string path)
    {
        using var folder = new TempFolder();
        var command = Leaves(Tool.Root(), "").Single(leaf => leaf.Path == path).Command;
        var manual = File.ReadLines(Path.Combine(Outside.Repository, "docs", "commands.md"))
            .First(line => line.StartsWith($"| `{path}", StringComparison.Ordinal));

        Assert.Contains($"Example:\n  {command.Example}", (await folder.KnackAsync([.. path.Split(' '), "--help"])).Exits(0).Out);
        Assert.Empty(Tool.Root().Parse(command.Example.Split(" > ")[0].Split("knack ", 2)[1]).Errors);
        Assert.All(path == "demo" ? [] : command.Options, option => Assert.Contains(option.Name, manual));
    }

    private static IEnumerable<(string Path, KnackCommand Command)> Leaves(Command parent, string prefix) => parent.Subcommands
        .SelectMany(command => command is KnackCommand leaf ? [(prefix + leaf.Name, leaf)] : Leaves(command, $"{command.Name} "));
}
