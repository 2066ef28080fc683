using System.Numerics;
using Knack.Common;
using Knack.Poses;
using static Knack.Tests.Poses.Posing;

namespace Knack.Tests.Poses;

public sealed class PoseWarningTests
{
    private readonly SeededRandom random = new(1);

    [Theory]
    [InlineData("x qz qw", true)]
    [InlineData("part_qx part_qy part_qz part_qw", true)]
    [InlineData("orientation.x orientation.w", true)]
    [InlineData("quatZ quatW", true)]
    [InlineData("rot_x rot_y rot_z", false)]
    [InlineData("x y w h", false)]
    [InlineData("freq_x freq_w", false)]
    [InlineData("peg_qz hole_qw", false)]
    public void Names_tell_a_quaternion_only_with_its_real_part(string names, bool isWarned) =>
        Assert.Equal(isWarned, QuaternionSigns.Warning(Measuring(names), []) is not null);

    [Fact]
    public void Values_that_no_quaternion_has_overrule_the_names() =>
        Assert.Null(QuaternionSigns.Warning(Measuring("qx qw"), Readings("qx qw", () => [30, 2])));

    [Fact]
    public void Four_numbers_of_unit_length_are_told_under_any_names_but_flags_and_others_are_not()
    {
        const string Names = "x a b c d";
        string WarningOn(Func<double[]> draw) => QuaternionSigns.Warning(Measuring(Names), Readings(Names, draw));

        Assert.Contains("'a', 'b', 'c' and 'd'", WarningOn(() => At(AnyOrientation(random), Vector3.One).Numbers[2..]));
        Assert.Null(WarningOn(() => [.. Enumerable.Range(0, 5).Select(_ => Between(random, -1, 1))]));
        Assert.Null(WarningOn(() => random.Next(2) == 0 ? [3, 1, 0, 0, 0] : [3, 0, -1, 0, 0]));
    }

    [Fact]
    public void Quaternions_with_one_sign_are_not_said_to_flip()
    {
        var readings = Readings("qz qw", () => At(Yaw(Between(random, -180, 180))).Numbers[5..]);

        Assert.False(QuaternionSigns.Flips(Measuring("qz qw"), readings));
    }

    [Fact]
    public void A_part_that_turns_about_its_y_is_told_to_declare_that_axis()
    {
        var pose = new PoseMeasure("part") { Taught = Taught(Quaternion.Identity) };
        PoseAxis? Suggested(PoseMeasure declared, Func<double, Quaternion> turn) => MainAxis.Suggest(
            [declared],
            declared,
            Enumerable.Range(0, 36).Select(step => SenseOf(declared).Read(Answer(("part", At(turn(10 * step)))))));

        Assert.Equal(PoseAxis.Y, Suggested(pose, Pitch));
        Assert.Null(Suggested(pose with { Axis = PoseAxis.Y }, Pitch));
        Assert.Null(Suggested(pose, Yaw));
        Assert.Null(Suggested(pose, degrees => Pitch(degrees / 10)));
    }

    private static SensingAction Measuring(string names) =>
        new("camera") { Measures = [.. names.Split(' ').Select(name => new Measure(name))] };

    private static List<Reading> Readings(string names, Func<double[]> draw) =>
        [.. Enumerable.Range(0, 100).Select(_ => new Reading("any") { Measures = names.Split(' ').Zip(draw()).ToDictionary() })];
}
