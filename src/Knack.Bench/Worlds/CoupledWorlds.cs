using Knack.Policies;
using Knack.Robots;
using static Knack.Bench.Worlds.ExpertRules;
using static Knack.Bench.Worlds.StandardWorlds;

namespace Knack.Bench.Worlds;

/// <summary>Cells in which no single sensing action tells what a behaviour does, or whether a try works.</summary>
internal static class CoupledWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Cell("door", "a door opens only once it is unlocked; both moves slip, and each has its sensing action", Door),
        WorldKind.Cell("either-side", "two poses feel alike; a second sensing action parts them and is noise elsewhere", cell =>
            Sides(cell, pose => pose % 2 == 1 ? pose / 2 : null)),
        WorldKind.Cell("half-turn", "the same, but the second one tells the half-turn in every pose", cell =>
            Sides(cell, pose => pose / 2)),
        WorldKind.Cell("blurred-lid", "a lid that is misread one time in five, which looks like a toggle that slips", BlurredLid),
        WorldKind.Cell("centring", "four poses; most starts need a centring that no reading shows and a fault undoes", Centring),
        WorldKind.Cell("bar-centring", "bar-turn within 20°, with such a centring", BarCentring),
        WorldKind.Cell("forces", "four sorts of part, each of which needs its own force from the basic behaviour", Forces),
        WorldKind.Cell("switches", "three switches, each with its own sensing action and a toggle that slips", Switches),
    ];

    /// <summary>Each bit of a state's number is a switch, and all must be off.</summary>
    private static RulePolicy Switches(CellBuilder cell)
    {
        int[] bits = [1, 2, 4];
        cell.MaxReadings = 18;
        cell.States(8);
        string[] toggles = [.. bits.Select(bit => cell.Behaviour(state => state ^ bit, slip: 0.3))];
        Feel[] feels = [.. bits.Select(bit => cell.Sensing(state => state / bit % 2))];
        cell.Basic(state => state == 0);
        return cell.Policy(Enumerable.Range(0, 8).Select(state => Checked(
            [.. feels.Select((feel, place) => feel.Reads(state / bits[place] % 2))],
            toggles.SelectMany((toggle, place) => Repeat(toggle, state / bits[place] % 2)))));
    }

    /// <summary>The states are locked, shut and open.</summary>
    private static RulePolicy Door(CellBuilder cell)
    {
        (cell.MaxReadings, cell.Starts) = (10, [2, 1, 1]);
        string unlock = cell.Behaviour(state => Math.Max(state, 1), slip: 0.3);
        string open = cell.Behaviour(state => state == 1 ? 2 : state, slip: 0.2);
        Feel bolt = cell.Sensing(state => Math.Min(state, 1)), gap = cell.Sensing(state => state / 2);
        cell.Basic(state => state == 2);
        return cell.Policy(
            [Checked([gap.Reads(1)]), Checked([bolt.Reads(1)], new Call(open)), Checked([], new Call(unlock), new Call(open))]);
    }

    /// <summary>The poses 1 and 3 feel alike to the first sensing action, and the basic behaviour needs one of them.</summary>
    private static RulePolicy Sides(CellBuilder cell, Func<int, int?> second)
    {
        cell.MaxReadings = 8;
        cell.States(4);
        string turn = cell.Behaviour(Turn(1));
        Feel edge = cell.Sensing(pose => pose == 3 ? 1 : pose), side = cell.Sensing(second);
        cell.Basic(pose => pose == 1);
        return cell.Policy(Enumerable.Range(0, 4).Select(pose => Checked(
            pose % 2 == 1 ? [edge.Reads(1), side.Reads(pose / 2)] : [edge.Reads(pose)], Repeat(turn, (5 - pose) % 4))));
    }

    private static RulePolicy BlurredLid(CellBuilder cell)
    {
        cell.MaxReadings = 10;
        cell.States(2);
        string toggle = cell.Behaviour(state => 1 - state);
        Feel poke = cell.Sensing(state => state, misread: 0.4);
        cell.Basic(state => state == 0);
        return cell.Policy(
            [Checked([poke.Reads(0)]), Checked([poke.Reads(1)], new Call(toggle))], lead: new() { [poke.Name] = 3 });
    }

    /// <summary>A state's number is the pose, plus 4 if the part is centred.</summary>
    private static RulePolicy Centring(CellBuilder cell)
    {
        cell.Starts = [6, 6, 6, 6, 1, 1, 1, 1];
        string turn = cell.Behaviour(Turn(1), slip: 0.15), centre = cell.Behaviour(state => state % 4 + 4);
        Feel slide = cell.Sensing(state => state % 4);
        cell.Basic(state => state == 4);
        return cell.Policy(
        [
            new([slide.Reads(0)], [new(centre)]),
            .. Enumerable.Range(1, 3).Select(pose => Checked([slide.Reads(pose)], TurnHome(turn, pose))),
        ]);
    }

    private static RulePolicy Forces(CellBuilder cell)
    {
        cell.States(4);
        Variable force = cell.Parameter(0, 100);
        double[] needs = [.. Enumerable.Range(0, 4).Select(sort => 25 * sort + cell.Between(11, 14))];
        Feel label = cell.Sensing(sort => sort);
        cell.Basic(
            when: [.. needs.Select((need, sort) => new Region(force.Near(need, 11)) { States = [WorldBuilder.State(sort)] })],
            takes: [force]);
        return cell.Policy(needs.Select((need, sort) => TryWith(force.Is(need)) with { When = [label.Reads(sort)] }));
    }

    private static RulePolicy BarCentring(CellBuilder cell)
    {
        cell.Starts = [7, 3];
        Variable yaw = NumberWorlds.Yaw(cell);
        double goal = cell.Between(-180, 180);
        Camera camera = cell.Camera([yaw.Read(NumberWorlds.YawNoise), .. cell.Irrelevant(2)]);
        Call turn = NumberWorlds.Turn(cell, camera, yaw, goal);
        string centre = cell.Behaviour(_ => 1);
        cell.Basic(state => state == 1, when: [new(yaw.Near(goal, 20))]);
        return cell.Policy([new([camera.Near(yaw, goal, 15)], [new(centre)]), Checked([], turn)]);
    }
}
