using System.Text.Json;

namespace Knack.Cli.Tests;

/// <summary>
/// Book grasping from end to end, with a robot whose sensing answers with the recordings of the paper's KUKA arm.
/// </summary>
public sealed class RealRecordingsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("paper")]
    [InlineData("guided")]
    public async Task Slide_is_chosen_over_a_useless_poke_and_nine_in_ten_runs_succeed_on_recordings_it_was_not_trained_on(
        string learner)
    {
        static string Folders(string set) =>
            JsonSerializer.Serialize(
                new { collect = Outside.Data("recordings", set, "train"), play = Outside.Data("recordings", set, "test") });

        folder.Write("world.yaml", $$"""
            states: [class_0, class_1, class_2, class_3, held]
            start: [class_0, class_1, class_2, class_3]
            behaviours:
              rotate-90: {cycle: [class_0, class_1, class_2, class_3]}
              rotate-180: {effects: {class_0: class_2, class_1: class_3, class_2: class_0, class_3: class_1} }
              rotate-270: {cycle: [class_3, class_2, class_1, class_0]}
              flip: {}
              lift-book: {effects: {class_0: held} }
            sensing:
              slide: {recordings: {{Folders("kuka-book-slide")}} }
              poke: {recordings: {{Folders("kuka-book-poke")}}, misread: 1}
            checks:
              book-held: [held]
            """);
        folder.Write("knack.yaml", $$"""
            robot: {model: world.yaml}
            learner: {{learner}}
            behaviours: {rotate-90: {}, rotate-180: {}, rotate-270: {}, flip: {} }
            sensing: {slide: {}, poke: {} }
            skills:
              book-grasping: {basic: lift-book, success: book-held, states: [class_0, class_1, class_2, class_3]}
            """);

        var played = (await KnackTool.RunAsync(folder.Path, "play", "--rollouts", "100", "--json")).Exits(0).Json;
        var ran = (await KnackTool.RunAsync(folder.Path, "run", "book-grasping", "--reset", "--times", "100", "--json")).Json;

        Assert.Equal("slide", played.GetProperty("skills")[0].GetProperty("sensing").GetString());
        Assert.Equal(100, ran.GetProperty("runs").GetInt32());
        Assert.InRange(ran.GetProperty("successes").GetInt32(), 90, 100);
    }
}
