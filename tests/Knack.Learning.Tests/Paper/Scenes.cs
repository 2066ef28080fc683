using Knack.Robots;
using Knack.Robots.Yaml;

namespace Knack.Learning.Tests.Paper;

/// <summary>The paper's real-world tasks as described worlds. In each, <c>RELIABLE</c> stands for the reliability.</summary>
internal static class Scenes
{
    public static readonly string[] Sides = ["spine", "head", "pages", "tail"];

    public static Scene Book { get; } = new(
        """
        states: [spine, head, pages, tail, held]
        start: [spine, head, pages, tail]
        behaviours:
          turn: {cycle: [spine, head, pages, tail], RELIABLE}
          flip: {RELIABLE}
          lift: {effects: {spine: held}, RELIABLE}
        sensing:
          slide: {reports: [spine, head, pages, tail]}
        checks: {held: held}
        """,
        new()
        {
            Behaviours = [new("turn"), new("flip")],
            Sensing = [new("slide") { Reports = Sides }],
            Skills = [new("grasp-book", new("lift"), "held")],
        });

    /// <summary>Only "pry", which the repertoire lacks, moves this book from its tail.</summary>
    public static Scene WedgedBook { get; } = Book with
    {
        World = Book.World.Replace("pages, tail], RELIABLE}", "pages], RELIABLE}\n  pry: {effects: {tail: head}, RELIABLE}"),
    };

    /// <summary>A push topples any tower of two or more boxes, and nothing helps after that.</summary>
    public static Scene Tower { get; } = new(
        """
        states: [0, 1, 2, 3, fallen]
        start: [0, 1, 2, 3]
        behaviours:
          remove: {effects: {3: 2, 2: 1, 1: 0}, fault: fallen, RELIABLE}
          push: {effects: {3: fallen, 2: fallen}}
        sensing:
          poke: {}
        checks: {cleared: 0}
        """,
        new()
        {
            Behaviours = [new("remove"), new("push")],
            Sensing = [new("poke") { Reports = ["0", "1", "2", "3", "fallen"] }],
            Skills = [new("disassemble", Behaviour.Void, "cleared")],
        });

    /// <summary>Shelving needs a grasp; grasping anything picks one of two ways; one of those is a skill itself.</summary>
    public static Scene Shelf { get; } = new(
        """
        states: [cube, spine, head, pages, tail, held, shelved]
        start: {cube: 4, spine: 1, head: 1, pages: 1, tail: 1}
        skills:
          grasp-book: {start: [spine, head, pages, tail]}
          shelve: {start: {cube: 4, spine: 1, head: 1, pages: 1, tail: 1, held: 3}}
        behaviours:
          turn: {cycle: [spine, head, pages, tail], fault: head, RELIABLE}
          pinch: {effects: {cube: held}, fault: cube, RELIABLE}
          lift: {effects: {spine: held}, fault: tail, RELIABLE}
          place: {effects: {held: shelved}, fault: cube, RELIABLE}
        sensing:
          slide: {reports: [spine, head, pages, tail]}
          press: {readings: {cube: small, "*": big}}
          weigh: {readings: {held: full, "*": empty}}
        checks: {held: held, shelved: shelved}
        """,
        new()
        {
            Behaviours = [new("turn"), new("pinch") { Grasps = true }],
            Sensing =
            [
                new("slide") { Reports = Sides },
                new("press") { Reports = ["small", "big"] },
                new("weigh") { Reports = ["empty", "full"], SuitsGrasp = true },
            ],
            Skills =
            [
                new("grasp-book", new("lift") { Grasps = true }, "held") { Sensing = ["slide"], Behaviours = ["turn"] },
                new("grasp", Behaviour.Void, "held") { Sensing = ["press"] },
                new("shelve", new("place"), "shelved") { NeedsGrasp = true, Behaviours = ["turn", "grasp"] },
            ],
        });
}

internal sealed record Scene(string World, Repertoire Repertoire)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public World Describe(string reliability = "0.95") =>
        WorldFile.Read(YamlFile.Parse(World.Replace("RELIABLE", $"reliability: {reliability}"), "world.yaml"));

    public DescribedRobot Robot(string reliability = "0.95") => new(Describe(reliability));

    public Agent Agent(long seed, Journal journal = null) =>
        new(Repertoire, journal, new() { Learner = Learners.Paper, Seed = seed });

    public Scene With(Func<Skill, Skill> change) =>
        this with { Repertoire = Repertoire with { Skills = [.. Repertoire.Skills.Select(change)] } };

    /// <summary>Plays so many rollouts, or else until each skill is well-trained or stuck.</summary>
    public async Task<Agent> PlayAsync(long seed, int? rollouts = null, Journal journal = null, string reliability = "0.95")
    {
        var agent = Agent(seed, journal);
        await agent.PlayAsync(Robot(reliability), new() { Rollouts = rollouts }, Token);
        return agent;
    }

    /// <summary>A run without faults from each of the true states.</summary>
    public async Task<List<Rollout>> RunAsync(Agent agent, string skill, params string[] states)
    {
        var (robot, runs) = (Robot("1"), new List<Rollout>());
        foreach (var state in states)
        {
            robot.TrueState = state;
            runs.Add(await agent.RunAsync(robot, skill, null, Token));
        }

        return runs;
    }
}
