using System.Text;
using Knack.Storage;

namespace Knack.Tests.Storage;

/// <summary>The keys of a step that hold arguments, choices and poses.</summary>
public sealed class LineStepTests
{
    [Fact]
    public void Arguments_choices_and_poses_come_back_from_the_store_as_they_were()
    {
        Dictionary<string, ArgumentValue> arguments = new() { ["slot"] = 0.1 + 0.2, ["tool"] = "soft", ["size"] = "12" };
        Dictionary<string, string> choices = new() { ["grip"] = "\"wide\"", ["count"] = "3" };
        Dictionary<string, MeasuredPose?> poses = new()
        {
            ["peg"] = new(1e-300, -0.1 - 0.2, 1e15, 0.5, -0.5, 0.5, -0.5),
            ["zeros"] = default(MeasuredPose),
            ["hole"] = null,
        };
        Step look = new(StepKind.Sense, "camera")
        {
            Reading = new("any") { Measures = new Dictionary<string, double> { ["peg_x"] = 1 }, Poses = poses },
        };
        Step[] steps =
        [
            new(StepKind.Reset, "place") { Arguments = arguments },
            new(StepKind.Behave, "fetch") { Choices = choices, Inner = [look] },
        ];
        using var temp = new TempStore("sqlite");
        temp.Claim(null).Finish(new(1, "place", steps, Outcome.Success), [], replay: null);

        var stored = Assert.Single(temp.Open().Rollouts);

        Assert.Equal(arguments, stored.Arguments);
        Assert.Equal(choices, stored.Steps[1].Choices);
        Assert.Equal(poses, stored.Steps[1].Inner[0].Reading.Poses);
        Assert.Null(stored.Steps[1].Arguments);
    }

    [Theory]
    [InlineData("[1, 2, 3]")]
    [InlineData("[1, 2, 3, 4, 5, 6, 7, \"8\"]")]
    [InlineData("7")]
    public void A_stored_pose_of_another_shape_is_damage(string pose)
    {
        var text = $$"""[{"sense": "camera", "state": "any", "poses": {"peg": {{pose}} } }]""";

        Assert.Throws<InvalidDataException>(() => new StepsJson().Read(Encoding.UTF8.GetBytes(text)));
    }
}
