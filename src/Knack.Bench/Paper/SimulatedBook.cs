using Knack.Robots;

namespace Knack.Bench.Paper;

/// <summary>The book of the paper's simulated skill learning. docs/benchmarks/paper.md says how its text was read.</summary>
internal sealed class SimulatedBook
{
    public const string Skill = "book-grasping";

    private const double Reliability = 0.95;
    private const string Slide = "slide";
    private const string Lift = "lift-book";
    private const string Held = "held";

    /// <summary>A quarter turn leads from each to the next. The book can be lifted in the first.</summary>
    private static readonly string[] Sides = ["spine", "head", "pages", "tail"];
    private static readonly string[] Turns = ["rotate-90", "rotate-180", "rotate-270"];

    /// <param name="behaviours">J, which counts <c>void</c> and all three turns.</param>
    /// <param name="quarterTurnOnly">Whether to leave out the half and three-quarter turns.</param>
    public SimulatedBook(int behaviours, bool quarterTurnOnly)
    {
        IEnumerable<WorldBehaviour> turns = Turns.Take(quarterTurnOnly ? 1 : Turns.Length).Select(Turn);
        IEnumerable<string> idle = Enumerable.Range(1, behaviours - 5).Select(number => $"useless-{number}").Prepend("flip");
        WorldBehaviour[] preparatory = [.. turns, .. idle.Select(name => new WorldBehaviour(name) { Reliability = Reliability })];
        WorldBehaviour lift = new(Lift)
        {
            Effects = new Dictionary<string, Chances> { [Sides[0]] = Held },
            Reliability = Reliability,
        };
        World = new([.. Sides, Held])
        {
            Start = Chances.Even(Sides),
            Behaviours = [.. preparatory, lift],
            Sensing = [new(Slide) { Reports = Sides }],
            Checks = new Dictionary<string, IReadOnlyList<string>> { [Held] = [Held] },
        };
        Repertoire = new()
        {
            Behaviours = [.. preparatory.Select(behaviour => new Behaviour(behaviour.Name))],
            Sensing = [new(Slide) { Reports = Sides }],
            Skills = [new(Skill, new(Lift), Held)],
        };
    }

    public World World { get; }

    public Repertoire Repertoire { get; }

    /// <summary>Whether the preparation would bring the spine round, barring faults. The reading is always true.</summary>
    public static bool ChoseRight(Rollout rollout)
    {
        int side = Array.IndexOf(Sides, rollout.State);
        int quarters = 0;
        for (int i = 0; i < rollout.Steps.Count; i++)
        {
            if (rollout.Steps[i] is { Kind: StepKind.Behave, Purpose: StepPurpose.Preparation } step)
            {
                quarters += Array.IndexOf(Turns, step.Name) + 1;
            }
        }

        return side >= 0 && (side + quarters) % Sides.Length == 0;
    }

    private static WorldBehaviour Turn(string name, int index) => new(name)
    {
        Effects = Sides.Index().ToDictionary(side => side.Item, Chances (side) => Sides[(side.Index + index + 1) % Sides.Length]),
        Reliability = Reliability,
    };
}
