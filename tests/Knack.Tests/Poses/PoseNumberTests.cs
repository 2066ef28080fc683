using System.Numerics;
using Knack.Common;
using static Knack.Tests.Poses.Posing;

namespace Knack.Tests.Poses;

public sealed class PoseNumberTests
{
    private const int Rounds = 300;

    private static readonly PoseMeasure Level = new("part") { Taught = Taught(Quaternion.Identity) };

    private readonly SeededRandom random = new(1);

    [Fact]
    public void A_pose_follows_the_plain_measures_as_six_more_however_the_action_is_copied()
    {
        var action = new SensingAction("camera") { Poses = [new("part")], Measures = [new("width")] };
        string[] names = ["width", "part_x", "part_y", "part_z", "part_roll", "part_pitch", "part_yaw"];

        Assert.Equal(names, action.Measures.Select(measure => measure.Name));
        Assert.Equal(names, (action with { Measures = action.Measures }).Measures.Select(measure => measure.Name));
        Assert.Equal([new Measure("width")], (action with { Poses = [] }).Measures);
    }

    [Fact]
    public void The_turns_are_roll_pitch_and_yaw_from_any_taught_orientation_with_either_sign()
    {
        for (var round = 0; round < Rounds; round++)
        {
            var taught = AnyOrientation(random);
            var (roll, pitch, yaw) = (Between(random, -180, 180), Between(random, -79, 79), Between(random, -180, 180));
            var given = taught * Yaw(yaw) * Pitch(pitch) * Roll(roll);

            var numbers = Read(new("part") { Taught = Taught(taught) }, given);

            AssertAngle(roll, numbers["part_roll"]);
            AssertAngle(pitch, numbers["part_pitch"]);
            AssertAngle(yaw, numbers["part_yaw"]);
            Assert.Equal(numbers, Read(new("part") { Taught = Taught(-taught) }, -given));
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(180, 0)]
    [InlineData(90, 0)]
    [InlineData(0, 90)]
    [InlineData(0, -90)]
    public void A_box_on_any_face_shows_a_turn_on_the_table_only_as_yaw_whichever_way_the_camera_is_tilted(int roll, int pitch)
    {
        for (var round = 0; round < Rounds; round++)
        {
            var camera = AnyOrientation(random);
            var yaw = Between(random, -180, 180);
            var noise = Roll(Between(random, -1, 1)) * Pitch(Between(random, -1, 1));

            var numbers = Read(new("part") { Taught = Taught(camera) }, camera * Yaw(yaw) * Pitch(pitch) * Roll(roll) * noise);

            Assert.InRange(Math.IEEERemainder(numbers["part_yaw"] - yaw, 360), -2, 2);
            Assert.InRange(Math.IEEERemainder(numbers["part_roll"] - roll, 360), -2, 2);
            Assert.InRange(numbers["part_pitch"] - pitch, -2, 2);
        }
    }

    [Fact]
    public void A_part_whose_y_stands_upright_turns_through_the_whole_circle_once_that_axis_is_declared()
    {
        var numbers = Read(Level with { Axis = PoseAxis.Y }, Pitch(150));

        AssertAngle(150, numbers["part_pitch"]);
        AssertAngle(0, numbers["part_roll"]);
        AssertAngle(0, numbers["part_yaw"]);
    }

    [Theory]
    [InlineData(PoseAxis.X, 2)]
    [InlineData(PoseAxis.Y, 3)]
    [InlineData(PoseAxis.Z, 4)]
    [InlineData(PoseAxis.X, 0)]
    [InlineData(PoseAxis.Z, 0)]
    public void The_orientations_in_which_a_part_looks_the_same_give_the_same_numbers(PoseAxis axis, int order)
    {
        Vector3[] axes = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ];
        for (var round = 0; round < Rounds; round++)
        {
            var pose = new PoseMeasure("part")
            {
                Taught = Taught(AnyOrientation(random)),
                Symmetry = Math.Max(order, 1),
                IsRound = order == 0,
                SymmetryAxis = axis,
            };
            var given = AnyOrientation(random);
            var spin = order == 0 ? Between(random, 0, 360) : 360.0 * random.Next(order) / order;

            var one = Read(pose, given);
            var other = Read(pose, given * About(axes[(int)axis], spin));

            Assert.Equal(order == 0 ? 5 : 6, one.Count);
            Assert.All(pose.Turns, turn => AssertAngle(one[turn.Name], other[turn.Name], turn.Period.Value));
        }
    }

    [Fact]
    public void A_square_that_is_turned_by_100_degrees_is_10_from_its_taught_orientation() =>
        AssertAngle(10, Read(Level with { Symmetry = 4 }, Yaw(100))["part_yaw"]);

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void A_shaft_that_lies_on_the_table_shows_its_heading_as_yaw_however_it_has_rolled(int order)
    {
        double AnySpin() => order == 0 ? Between(random, 0, 360) : 60 * random.Next(order);
        for (var round = 0; round < Rounds; round++)
        {
            var shaft = SenseOf(new PoseMeasure("shaft")
            {
                Symmetry = Math.Max(order, 1),
                IsRound = order == 0,
                SymmetryAxis = PoseAxis.X,
            });
            var turn = Between(random, -180, 180);
            shaft.Read(Answer(("shaft", At(Yaw(40) * Roll(AnySpin())))));

            var reading = shaft.Read(Answer(("shaft", At(Yaw(40 + turn) * Roll(AnySpin())))));

            // A hexagon may have been taught with its z pointing down.
            AssertAngle(Math.Abs(turn), Math.Abs(reading.Number("shaft_yaw")));
            AssertAngle(0, reading.Number("shaft_pitch"));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_peg_is_seen_from_its_hole_wherever_the_two_lie(bool alongSensor)
    {
        var sense = SenseOf(Level with { Name = "peg", From = "hole", AlongSensor = alongSensor }, new("hole"));
        for (var round = 0; round < Rounds; round++)
        {
            var (hole, place) = (AnyOrientation(random), new Vector3(random.NextSingle(), random.NextSingle(), 1));
            var offset = new Vector3(random.NextSingle(), -0.2f, random.NextSingle());
            var inSensor = Vector3.Transform(offset, hole);

            var reading = sense.Read(Answer(("peg", At(hole * Yaw(25), place + inSensor)), ("hole", At(-hole, place))));

            var seen = new Vector3([.. "xyz".Select(axis => (float)reading.Number($"peg_{axis}"))]);
            Assert.InRange(Vector3.Distance(alongSensor ? inSensor : offset, seen), 0, 1e-5);
            AssertAngle(25, reading.Number("peg_yaw"));
            Assert.Equal(place.X, reading.Number("hole_x"));
        }
    }

    [Fact]
    public void The_offset_from_a_square_hole_does_not_depend_on_which_of_its_four_orientations_is_reported()
    {
        var sense = SenseOf(Level with { Name = "peg", From = "hole" }, Level with { Name = "hole", Symmetry = 4 });

        Assert.All([0, 90, 180, 270], quarter =>
        {
            var peg = At(Yaw(20), Vector3.Transform(new(3, 1, 0), Yaw(20)));
            var reading = sense.Read(Answer(("peg", peg), ("hole", At(Yaw(20 + quarter)))));

            Assert.Equal(3, reading.Number("peg_x"), tolerance: 1e-5);
            Assert.Equal(1, reading.Number("peg_y"), tolerance: 1e-5);
            AssertAngle(0, reading.Number("peg_yaw"));
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    [InlineData(2)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    public void A_quaternion_that_is_not_of_unit_length_is_no_reading_and_teaches_nothing(double length)
    {
        var sense = SenseOf(new("peg") { From = "hole" }, new("hole"));

        var lost = sense.Read(Answer(("peg", At(Yaw(10))), ("hole", new(1, 2, 3, 0, 0, 0, length))));
        var found = sense.Read(Answer(("peg", At(Yaw(70))), ("hole", At(Yaw(5)))));

        Assert.True(lost.IsEmpty);
        AssertAngle(0, found.Number("peg_yaw"));
    }

    [Fact]
    public void A_missing_pose_may_come_as_a_missing_number_but_no_other_mix_up_passes()
    {
        var sense = new Haptics.Sense(new("camera") { Measures = [new("width")], Poses = [Level] }, []);
        static Sensation Of(double? part) => new(new Dictionary<string, double?> { ["width"] = 2, ["part"] = part });
        string Fault(Sensation answer) => Assert.Throws<RobotFaultException>(() => sense.Read(answer)).Message;

        Assert.Equal([2], sense.Read(Of(null)).Measures.Values.Where(double.IsFinite));
        Assert.Contains("declared to be a pose", Fault(Of(1)));
        Assert.Contains("'width: {type: pose}'", Fault(Answer(("width", At(Yaw(0))), ("part", null))));
        Assert.Contains("lacks the measure 'width'", Fault(Answer(("part", null))));
        Assert.Contains("'part_x', which is not among", Fault(new(new Dictionary<string, double?> { ["part_x"] = 1 })));
    }
}
