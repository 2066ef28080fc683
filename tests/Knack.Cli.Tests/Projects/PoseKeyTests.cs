using Knack.Projects;

namespace Knack.Cli.Tests;

/// <summary>The keys of a measure with 'type: pose'.</summary>
public sealed class PoseKeyTests : IDisposable
{
    private const int LineOfPeg = 5;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_key_is_read_and_gives_the_measures_their_periods_and_limits()
    {
        using var project = Load(
            "type: pose, taught: [1, 0, 0, 0], axis: y, symmetry: 4, symmetry-axis: x, from: hole, along: sensor, z: {min: -1}",
            "forbidden: {push: {peg_yaw: {min: 10, max: 20}}}");
        var camera = project.Repertoire.Sensing[0];

        var expected = new PoseMeasure("peg")
        {
            Taught = new(1, 0, 0, 0),
            Axis = PoseAxis.Y,
            Symmetry = 4,
            SymmetryAxis = PoseAxis.X,
            From = "hole",
            AlongSensor = true,
        };
        Assert.Equal(expected with { Limits = camera.Poses[1].Limits }, camera.Poses[1]);
        Assert.Equal(90, camera.Measures.Single(measure => measure.Name == "peg_roll").Period);
        Assert.Equal(-1, camera.Measures.Single(measure => measure.Name == "peg_z").Min);
        Assert.DoesNotContain(camera.Measures, measure => measure.Name == "hole_yaw");
    }

    [Theory]
    [InlineData("type: psoe", "Did you mean 'pose'?")]
    [InlineData("type: pose, period: 360", "Unknown key 'period'")]
    [InlineData("symmetry: 2", "Unknown key 'symmetry'")]
    [InlineData("type: pose, taught: [0, 0, 30]", "[qx, qy, qz, qw]")]
    [InlineData("type: pose, taught: [0, 0, 0, 0]", "of length 1")]
    [InlineData("type: pose, axis: w", "Unknown axis 'w'")]
    [InlineData("type: pose, symmetry: square", "such as 4, or 'round'")]
    [InlineData("type: pose, symmetry: 0", "from 1 to 360")]
    [InlineData("type: pose, symmetry-axis: x", "has no 'symmetry'")]
    [InlineData("type: pose, from: hloe", "Did you mean 'hole'?")]
    [InlineData("type: pose, from: peg", "'peg' is none")]
    [InlineData("type: pose, along: sensor", "Add 'from'")]
    [InlineData("type: pose, x: {min: 2, max: 1}", "'min' must be below 'max'")]
    [InlineData("type: pose, yaw: {min: -10}", "its limits need 'taught'")]
    [InlineData("type: pose, symmetry: round, yaw: {min: -10}", "has no 'yaw'")]
    public void A_mistake_is_refused_at_its_line(string keys, string words)
    {
        var error = Assert.Throws<InputException>(() => Load(keys));

        Assert.Contains(words, error.Message);
        Assert.Equal(LineOfPeg, error.Line);
    }

    [Theory]
    [InlineData("forbidden: {push: {peg_yaw: {min: 10, max: 20}}}")]
    [InlineData("undo: void, starts: {peg_yaw: {min: 10, max: 20}}")]
    public void A_range_of_a_turn_needs_the_taught_orientation_to_be_declared(string keys) =>
        Assert.Contains("give the pose 'peg' its 'taught", Assert.Throws<InputException>(() => Load("type: pose", keys)).Message);

    private Project Load(string peg, string skill = "max-readings: 2")
    {
        folder.Write("knack.yaml", $$"""
            sensing:
              camera:
                measures:
                  hole: {type: pose, symmetry: round}
                  peg: { {{peg}} }
                  width: {type: number}
            behaviours: {push: {} }
            skills:
              insert: {basic: lower, success: seated, {{skill}} }
            """);
        return Project.Load(folder.Path);
    }
}
