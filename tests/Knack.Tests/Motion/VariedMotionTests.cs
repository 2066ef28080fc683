using System.Text.Json;
using static Knack.Tests.Paths;

namespace Knack.Tests;

public class VariedMotionTests
{
    private static readonly MovementPrimitive Motion = MovementPrimitive.Teach([Record(Pose, Carry)]);

    [Fact]
    public void Without_chosen_values_the_path_is_exactly_the_taught_one_even_in_a_one_sided_range()
    {
        var place =
            new Behaviour("place").Varying(Motion, new("start_z", 0, 0.02), new("goal_turn_z", -5, 20), new("duration", 1, 9));

        var sent = place.With(null).Trajectory;

        Assert.Equal(Motion.Generate().Values.ToArray(), sent.Values.ToArray());
        Assert.Equal(Motion.Generate().Time.ToArray(), sent.Time.ToArray());
    }

    [Fact]
    public void Chosen_values_move_the_ends_within_their_ranges_and_stay_out_of_the_args()
    {
        var place = new Behaviour("place") { Parameters = [new("force", 0, 10)] }
            .Varying(Motion, new("goal_x", -0.05, 0.05), new("start_z", 0, 0.02), new("duration", 1, 3));

        var chosen = new Dictionary<string, double> { ["goal_x"] = 0.03, ["start_z"] = 7, ["duration"] = 1.5, ["force"] = 2 };
        var sent = place.With(chosen);

        var rows = sent.Trajectory.Rows();
        Assert.Equal(0, Distance([0.4, 0, 0.12], rows[0]), 1e-9);
        Assert.Equal(0, Distance([0.43, 0.3, 0.1], rows[^1]), 1e-9);
        Assert.Equal(1.5, sent.Trajectory.Time[^1]);
        Assert.Equal("""{"force":2}""", sent.Args?.GetRawText());
    }

    [Fact]
    public void A_behaviour_that_had_no_args_gets_none()
    {
        Assert.Null(new Behaviour("place").Varying(Motion, new Parameter("goal_x", -1, 1)).With(null).Args);
    }

    [Fact]
    public void A_turn_is_about_a_fixed_axis_in_degrees()
    {
        var place = new Behaviour("place").Varying(Motion, new Parameter("goal_turn_x", -90, 90));

        var rows = place.With(new Dictionary<string, double> { ["goal_turn_x"] = 60 }).Trajectory.Rows();

        // The product of 60° about x with the taught radian about z, written out.
        var (c, s) = (Math.Cos(Math.PI / 6), Math.Sin(Math.PI / 6));
        Assert.Equal(0, Degrees([c * Math.Cos(0.5), s * Math.Cos(0.5), -s * Math.Sin(0.5), c * Math.Sin(0.5)], rows[^1]), 1e-4);
        Assert.Equal(0, Degrees(AboutZ(0), rows[0]), 1e-4);
    }

    [Fact]
    public void A_tool_that_points_down_is_turned_in_the_form_and_unit_of_its_file()
    {
        string[] columns = ["tcp_x", "tcp_y", "tcp_z", "roll", "pitch", "yaw"];
        var motion = MovementPrimitive.Teach([Record(columns, s => [0.3 * Ease(s), 0, 0.1, Math.PI, 0, 0.5 * Ease(s)])]);
        var place = new Behaviour("place").Varying(motion, new("goal_turn_z", -30, 30), new("goal_y", -1, 1));

        var end = place.With(new Dictionary<string, double> { ["goal_turn_z"] = 18, ["goal_y"] = 0.2 }).Trajectory.Rows()[^1];

        Assert.Equal([0.3, 0.2, 0.1, Math.PI, 0, 0.5 + Math.PI / 10], end, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void A_range_without_the_taught_duration_begins_at_its_nearest_value()
    {
        var place = new Behaviour("place").Varying(Motion, new Parameter("duration", 0.5, 1.6) { Step = 0.5 });

        Assert.Equal(1.5, place.With(null).Trajectory.Time[^1]);
    }

    [Theory]
    [InlineData("goal_w", -1, 1, "has no column 'w'")]
    [InlineData("goal_qz", -1, 1, "part of an orientation")]
    [InlineData("goal_yaw", -1, 1, "vary 'turn_x', 'turn_y' or 'turn_z', in degrees")]
    [InlineData("goal_turn_z", -180, 1, "below 180")]
    [InlineData("end_x", -1, 1, "is no part of a motion")]
    [InlineData("goal_X", -1, 1, "varies the same as 'goal_x'")]
    [InlineData("goal_y", 1, 1, "'min' must be below 'max'")]
    [InlineData("duration", 0, 1, "from a millisecond to a day")]
    [InlineData("duration", 1, 80_000, "Choose less time")]
    [InlineData("start_x", -1, 1, "declares one of that name too")]
    [InlineData("start_y", -1, 1, "under 'args' too")]
    public void A_parameter_that_cannot_vary_the_motion_is_refused(string name, double min, double max, string cause)
    {
        var place =
            new Behaviour("place") { Parameters = [new("start_x", 0, 1)], Args = JsonElement.Parse("""{"start_y": 1}""") };

        var error = Assert.Throws<InputException>(() => place.Varying(Motion, new("goal_x", -1, 1), new(name, min, max)));

        Assert.Contains(cause, error.Message);
    }
}
