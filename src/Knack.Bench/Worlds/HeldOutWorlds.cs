using Knack.Policies;
using Knack.Robots;
using static Knack.Bench.Worlds.ExpertRules;
using static Knack.Bench.Worlds.StandardWorlds;

namespace Knack.Bench.Worlds;

/// <summary>Cells of mixed difficulties. Despite their name, the learner is designed with them in view.</summary>
internal static class HeldOutWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        .. new[] { Sheets, Nest, Connector, Strip, Roller, Ram, Fence, Blanks, Press }.Select(
            (describe, index) => WorldKind.Cell($"held-out-{index + 1}", "a mix of the other worlds' difficulties", describe)),
    ];

    /// <summary>Up to three sheets cover a part. Peeling often slips, and one peel too many spoils the part, unfelt.</summary>
    private static RulePolicy Sheets(CellBuilder cell)
    {
        const int Spoilt = 4;
        cell.MaxReadings = 10;
        cell.States(5, starting: 4);
        string peel = cell.Behaviour(sheets => sheets is 0 or Spoilt ? Spoilt : sheets - 1, slip: 0.3);
        Feel height = cell.Sensing(sheets => sheets % Spoilt);
        cell.Basic(sheets => sheets == 0);
        return cell.Policy(Enumerable.Range(0, 4).Select(sheets =>
            Checked([height.Reads(sheets)], Repeat(peel, Math.Min(sheets, 1)))));
    }

    /// <summary>Two yes-or-no probes tell four poses together. The part must be seated last, which cannot be felt.</summary>
    private static RulePolicy Nest(CellBuilder cell)
    {
        cell.MaxReadings = 8;
        cell.States(8, starting: 4);
        string turn = cell.Behaviour(state => Turn(1)(state) % 4);
        string seat = cell.Behaviour([], [], state => state % 4 + 4, reliability: 0.99);
        Feel across = cell.Sensing(state => state % 2), away = cell.Sensing(state => state % 4 / 2);
        cell.Basic(state => state == 4);
        return cell.Policy(
        [
            new([across.Reads(0), away.Reads(0)], [new(seat)]),
            .. Enumerable.Range(1, 3).Select(pose =>
                Checked([across.Reads(pose % 2), away.Reads(pose / 2)], TurnHome(turn, pose))),
        ]);
    }

    /// <summary>A plug lies one of two ways. Three insertions in ten jam it, a state that no reset leaves.</summary>
    private static RulePolicy Connector(CellBuilder cell)
    {
        const int Jammed = 2;
        (cell.MaxReadings, cell.MaxTries) = (10, 3);
        cell.States(3, starting: 2);
        string flip = cell.Behaviour(state => state == Jammed ? state : 1 - state);
        string free = cell.Behaviour(state => state == Jammed ? 0 : state, slip: 0.2);
        Feel look = cell.Sensing(state => state, misread: 0.04);
        cell.Basic(state => state == 0, reliability: 0.7, fault: Jammed);
        return cell.Policy(
            [Checked([look.Reads(0)]), Checked([look.Reads(1)], new Call(flip)), Checked([look.Reads(Jammed)], new Call(free))]);
    }

    /// <summary>In millimetres. One behaviour sets x, one mirrors y, and one lowers y by a fixed step.</summary>
    private static RulePolicy Strip(CellBuilder cell)
    {
        const double Step = 15;
        cell.MaxReadings = 8;
        Variable x = cell.Measure(100, 200), y = cell.Measure(-50, 50);
        (double middle, double axis) = (cell.Between(120, 180), cell.Between(-10, 10));
        Camera camera = cell.Camera([x.Read(1), y.Read(1), .. cell.Irrelevant(1)]);
        string centre = cell.Behaviour([], [x.Set(middle, noise: 1.5)]);
        string mirror = cell.Behaviour([], [y.Set(2 * axis - y.Value, noise: 1.5)]), nudge = cell.Behaviour([], [y.Shift(-Step)]);
        double goal = axis + 8;
        cell.Basic(when: [new(x.Near(middle, 12), y.Near(goal, 12))]);
        return cell.Policy(
        [
            Checked([camera.Near(y, goal, 9), camera.Near(x, middle, 9)]),
            Checked([camera.Near(y, goal, 9)], new Call(centre)),
            .. Enumerable.Range(1, 5).Select(steps =>
                Checked([camera.Near(y, goal + steps * Step, Step / 2)], Repeat(nudge, steps))),
            Checked([], new Call(mirror)),
        ]);
    }

    /// <summary>In radians and metres. A stroke rolls a part in proportion to its curvature. The angle may drop out.</summary>
    private static RulePolicy Roller(CellBuilder cell)
    {
        cell.MaxReadings = 8;
        Variable angle = cell.Measure(-Math.PI, Math.PI, period: Math.Tau), curvature = cell.Measure(20, 50);
        Variable stroke = cell.Parameter(-0.15, 0.15);
        (double goal, double grip) = (cell.Between(-Math.PI, Math.PI), cell.Sign() * cell.Between(0.85, 1));
        Camera camera = cell.Camera([angle.Read(0.03, dropout: 0.1), curvature.Read(0.5), .. cell.Irrelevant(1)]);
        string roll = cell.Behaviour([stroke], [angle.Shift(grip * curvature.Value * stroke.Value)]);
        cell.Basic(when: [new(angle.Near(goal, 0.3))]);
        return cell.Policy(
        [
            Checked([camera.Near(angle, goal, 0.23)]),
            .. Enumerable.Range(2, 4).Select(tens => Checked(
                [camera.Near(curvature, 10 * tens, 5)],
                With(roll, stroke.Is(0, camera.Times(-0.1 / (grip * tens), angle, goal))))),
        ]);
    }

    /// <summary>In metres. A ram pushes a part forwards only, and not exactly, so it has to creep up to the mark.</summary>
    private static RulePolicy Ram(CellBuilder cell)
    {
        cell.MaxReadings = 8;
        Variable x = cell.Measure(0, 0.12, limits: new(0, 0.35)), stroke = cell.Parameter(0, 0.25);
        (double goal, double gain) = (cell.Between(0.18, 0.26), cell.Between(0.8, 1.2));
        Camera camera = cell.Camera([x.Read(0.001), .. cell.Irrelevant(2)]);
        string push = cell.Behaviour([stroke], [x.Shift(gain * stroke.Value, error: 0.1)]);
        cell.Basic(when: [new(x.Near(goal, 0.012))]);
        cell.WorksIn(0, (x, Interval.Around(goal, 0.003)));
        return cell.Policy(
            [Checked([camera.Near(x, goal, 0.009)]), Checked([], With(push, stroke.Is(0, camera.Times(-0.8 / gain, x, goal))))]);
    }

    /// <summary>A part must touch a fence, which stops any push, and lie in one of two opposite yaws.</summary>
    private static RulePolicy Fence(CellBuilder cell)
    {
        cell.MaxReadings = 8;
        double fence = cell.Between(0.5, 0.6), goal = cell.Between(-180, 180), gain = cell.Sign() * cell.Between(0.9, 1.1);
        Variable yaw = cell.Measure(-180, 180, period: 360), x = cell.Measure(fence - 0.07, fence);
        Variable degrees = cell.Parameter(-60, 60);
        Camera camera = cell.Camera(yaw.Read(2), x.Read(0.001));
        string turn = cell.Behaviour([degrees], [yaw.Shift(gain * degrees.Value)]);
        string push = cell.Behaviour([], [x.Shift(0.04) with { Stops = new(0, fence) }]);
        double[] goals = [goal, goal + 180];
        cell.Basic(when: [.. goals.Select(each => new Region(yaw.Near(each, 18), x.Near(fence, 0.008)))]);
        return cell.Policy(
        [
            .. goals.Select(each => Checked([camera.Near(yaw, each, 13), camera.Near(x, fence, 0.005)])),
            .. goals.Select(each => Checked([camera.Near(yaw, each, 13)], Repeat(push, 2))),
            .. goals.Select(each =>
                Checked([camera.Near(yaw, each, 90)], With(turn, degrees.Is(0, camera.Times(-1 / gain, yaw, each))))),
        ]);
    }

    /// <summary>A label names a blank's sort and upper face. Each sort has its own yaw, which a flip mirrors.</summary>
    private static RulePolicy Blanks(CellBuilder cell)
    {
        cell.MaxReadings = 12;
        cell.States(4);
        Variable yaw = cell.Measure(-Math.PI, Math.PI, period: Math.Tau), radians = cell.Parameter(-Math.PI, Math.PI);
        (double first, double gain) = (cell.Between(-Math.PI, Math.PI), cell.Sign() * cell.Between(0.9, 1.1));
        double[] goals = [first, first + cell.Between(1.5, 4.5)];
        Feel label = cell.Sensing(state => state);
        Camera camera = cell.Camera([yaw.Read(0.03, dropout: 0.05), .. cell.Irrelevant(1)]);
        string flip = cell.Behaviour([], [yaw.Set(-1 * yaw.Value, noise: 0.05)], state => state ^ 2);
        string turn = cell.Behaviour([radians], [yaw.Shift(gain * radians.Value)]);
        cell.Basic(
            when: [.. goals.Select((goal, sort) => new Region(yaw.Near(goal, 0.4)) { States = [WorldBuilder.State(sort)] })]);
        return cell.Policy(
        [
            .. goals.Select((goal, sort) => Checked([label.Reads(sort), camera.Near(yaw, goal, 0.32)])),
            .. goals.Select((goal, sort) =>
                Checked([label.Reads(sort)], With(turn, radians.Is(0, camera.Times(-1 / gain, yaw, goal))))),
            Checked([], new Call(flip)),
        ]);
    }

    /// <summary>A press's depth must suit the sum of two heights, each from a noisy gauge. A miss shifts the part.</summary>
    private static RulePolicy Press(CellBuilder cell)
    {
        cell.MaxTries = 3;
        Variable seat = cell.Measure(10, 20), part = cell.Measure(2, 8), depth = cell.Parameter(5, 40);
        double offset = cell.Between(-3, 6);
        Camera low = cell.Camera([seat.Read(1), .. cell.Irrelevant(1)]), high = cell.Camera(part.Read(1));
        cell.Basic(
            when: [new((depth.Value - seat.Value - part.Value, Interval.Around(offset, 1.5)))],
            takes: [depth],
            miss: [seat.Set(seat.Value, noise: 1)]);
        return cell.Policy([TryWith(depth.Is(offset, low.Times(1, seat), high.Times(1, part)))]);
    }
}
