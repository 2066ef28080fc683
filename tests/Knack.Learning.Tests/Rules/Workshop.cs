using Knack.Policies;

namespace Knack.Learning.Tests.Rules;

/// <summary>The names of a small skill, for policies that tests write as text.</summary>
internal static class Workshop
{
    public const int Feel = 0, Camera = 1, Lens = 2;

    public static readonly RuleNames Names = new(
        new("grasp") { Parameters = [new("opening", 0, 0.123456)] },
        [
            new("turn") { Parameters = [new("degrees", -180, 180)] },
            new("step") { Parameters = [new("microns", -50, 50)] },
            new("centre"),
            new("lift-lid"),
        ],
        [
            new("feel", ["open", "closed", "nothing", "2"], 1),
            new("camera", ["any"], 1) { Measures = [new("yaw") { Period = 360 }, new("peg_x"), new("hole_x"), new("glare")] },
            new("lens", ["any"], 1) { Measures = [new("sharpness"), new("glare")], SuitsGrasp = true },
        ]);

    public static readonly Layout Layout = new(Names.Sensing);

    public static RulePolicy Parse(string text) => PolicyText.Parse(text, Names, "pick.rules");

    public static BoundPolicy Bind(string text) => new(Parse(text), Layout);
}
