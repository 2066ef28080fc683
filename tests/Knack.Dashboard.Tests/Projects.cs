using System.Text.Json;

namespace Knack.Dashboard.Tests;

/// <summary>The files of the projects that the tests serve.</summary>
internal static class Projects
{
    public static readonly string[] Poses = ["spine", "head", "pages", "tail"];

    /// <summary>
    /// The book of the paper in a described world. Only the quarter turn does anything, and only if it <paramref name="turns"/>.
    /// </summary>
    public static Dictionary<string, string> Book(
        string skill = "grasp", string[] states = null, string turn = "turn", string sensing = "look",
        bool recordings = false, bool turns = true, int useless = 0, string learner = "guided")
    {
        states ??= Poses;
        Dictionary<string, object> behaviours =
            Enumerable.Range(0, useless).ToDictionary(i => $"wave-{i}", object (_) => new { });
        behaviours[turn] = turns ? new { cycle = states } : new { };
        return new()
        {
            ["knack.yaml"] = JsonSerializer.Serialize(new
            {
                learner,
                robot = new { model = "world.yaml" },
                behaviours = behaviours.Keys.ToDictionary(name => name, _ => new { }),
                sensing = One(sensing, recordings ? new { } : new { reports = states }),
                skills = One(skill, new { basic = "lift", success = "held", states }),
            }),
            ["world.yaml"] = JsonSerializer.Serialize(new
            {
                states = states.Append("held"),
                start = states,
                behaviours = new Dictionary<string, object>(behaviours) { ["lift"] = new { effects = One(states[0], "held") } },
                sensing = One(sensing, recordings ? new { recordings = "synthetic" } : new { }),
                checks = One("held", new[] { "held" }),
            }),
        };
    }

    /// <summary>A robot in a process of its own, which always succeeds. See robot.py.</summary>
    public static Dictionary<string, string> Process(string success = "held", string more = "") => new()
    {
        ["robot.py"] = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "robot.py")),
        ["knack.yaml"] = $$"""
            robot: {process: ['{{Outside.Program("python3")}}', robot.py]}
            skills:
              grasp: {basic: lift, success: {{success}}}
            {{more}}
            """,
    };

    public static Dictionary<string, string> Tabletop() => new()
    {
        ["knack.yaml"] = """
            robot: {tabletop: {}}
            skills:
              complex-grasping: {basic: simple-grasp, success: object-held}
            """,
    };

    private static Dictionary<string, object> One(string key, object value) => new() { [key] = value };
}
