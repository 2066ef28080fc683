namespace Knack.Cli.Tests;

public sealed class DemoCommandTests : IDisposable
{
    private readonly TempFolder project = new();

    public void Dispose() => project.Dispose();

    [Fact]
    public async Task The_demo_learns_from_an_empty_folder_and_ends_with_the_gain_and_what_to_try()
    {
        string shown = (await project.KnackAsync("demo", "simple-placement")).Exits(0).Out;

        Assert.Matches(
            @"(?s)before play +after play.*simple-placement +[2-7]\d% +(9\d|100)%.*Try next:.*knack run simple-placement", shown);
        (await project.KnackAsync("run", "simple-placement", "--reset")).Exits(0);
    }
}
