using Knack.Common;
using Knack.Policies;
using Knack.Robots;
using static Knack.Bench.Worlds.ExpertRules;

namespace Knack.Bench.Worlds;

/// <summary>Cells whose camera reports poses, in metres.</summary>
internal static class PoseWorlds
{
    private const double BarPlaceNoise = 0.002;
    private const double PegPlaceNoise = 0.0002;
    private const double PegAngleNoise = 0.5;

    /// <summary>The arm's moves scatter by this share of their size.</summary>
    private const double PegScatter = 0.02;

    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Of("bar-place-pose", "bar-place, seen as a noisy pose that points down and has either sign", BarPlace),
        WorldKind.Of("peg-hole-pose", "within 2 mm and 5°; peg and hole vary in position and yaw; the peg is seen from the hole",
            seed => PegHole(seed, new("peg") { From = "hole", AlongSensor = true })),
        WorldKind.Of("peg-hole-poses", "the same, with two poses and no word of how they belong together",
            seed => PegHole(seed, new("peg"))),
    ];

    private static PosedScenario BarPlace(long seed)
    {
        Scenario plain = NumberWorlds.All.Single(kind => kind.Name == "bar-place").Make(seed);
        IReadOnlyList<WorldMeasure> measures = plain.World.Measures;
        PosedPart bar = new(new("bar"), X: measures[1].Name, Y: measures[2].Name, Yaw: measures[0].Name)
        {
            PlaceNoise = BarPlaceNoise,
            TiltNoise = NumberWorlds.YawNoise,
        };
        return new(plain, [bar]);
    }

    /// <summary>Each lies anywhere on 6 by 6 cm at any yaw. The arm's frame is turned against the camera's.</summary>
    /// <param name="seed">Draws the laws.</param>
    /// <param name="declared">How the project declares the peg.</param>
    public static PosedScenario PegHole(long seed, PoseMeasure declared)
    {
        CellBuilder cell = new(new SeededRandom(seed)) { MaxReadings = 8 };
        Part peg = Part.Of(cell);
        Part hole = Part.Of(cell);
        Offset offset = new(cell.Camera([.. peg.Gauges, .. hole.Gauges]), peg, hole);
        Call move = Move(cell, peg, offset);
        Call turn = Turn(cell, peg, offset);

        Quantity offX = peg.X.Value - hole.X.Value;
        Quantity offY = peg.Y.Value - hole.Y.Value;
        (Quantity, Interval) isOver = (offX * offX + offY * offY, Interval.Around(0, 0.002 * 0.002));
        (Quantity, Interval) isAligned = (peg.Yaw.Value - hole.Yaw.Value, Interval.Around(0, 5));
        cell.Basic(when: [new(isOver, isAligned)]);

        double taughtYaw = cell.Between(-170, 170);
        cell.WorksIn(0, [.. peg.Taught(taughtYaw), .. hole.Taught(taughtYaw)]);

        Condition[] isReady =
            [new Between(offset.X, -0.001, 0.001), new Between(offset.Y, -0.001, 0.001), new Between(offset.Yaw, -3, 3)];
        RulePolicy expert = cell.Policy([Checked(isReady), Checked([], move, turn)]);
        return new(cell.Build(expert), [peg.As(declared), hole.As(new("hole"))]);
    }

    /// <summary>Adds the move, and returns the call that brings the peg over the hole.</summary>
    private static Call Move(CellBuilder cell, Part peg, Offset offset)
    {
        Variable u = cell.Parameter(-0.09, 0.09);
        Variable v = cell.Parameter(-0.09, 0.09);
        (double sin, double cos) = Math.SinCos(cell.Between(0, Math.Tau));
        string move = cell.Behaviour(
            [u, v],
            [peg.X.Shift(cos * u.Value - sin * v.Value, PegScatter), peg.Y.Shift(sin * u.Value + cos * v.Value, PegScatter)]);
        return With(move, Follows(u, -cos * offset.X - sin * offset.Y), Follows(v, sin * offset.X - cos * offset.Y));
    }

    /// <summary>Adds the turn, and returns the call that aligns the peg with the hole.</summary>
    private static Call Turn(CellBuilder cell, Part peg, Offset offset)
    {
        Variable degrees = cell.Parameter(-180, 180);
        int sign = cell.Sign();
        string turn = cell.Behaviour([degrees], [peg.Yaw.Shift(sign * degrees.Value, PegScatter)]);
        return With(turn, Follows(degrees, -sign * offset.Yaw));
    }

    private static KeyValuePair<string, Formula> Follows(Variable parameter, Expression value) =>
        new(parameter.Name, new(value, parameter.Range.Min, parameter.Range.Max));

    private sealed record Part(Variable X, Variable Y, Variable Yaw)
    {
        public Gauge[] Gauges => [X.Read(PegPlaceNoise), Y.Read(PegPlaceNoise), Yaw.Read(PegAngleNoise)];

        public static Part Of(CellBuilder cell) =>
            new(cell.Measure(0.37, 0.43), cell.Measure(-0.03, 0.03), NumberWorlds.Yaw(cell));

        public (Variable, Interval)[] Taught(double yaw) =>
            [(X, Interval.Around(0.4, 0.0003)), (Y, Interval.Around(0, 0.0003)), (Yaw, Interval.Around(yaw, 1))];

        public PosedPart As(PoseMeasure pose) =>
            new(pose, X.Name, Y.Name, Yaw.Name) { PlaceNoise = PegPlaceNoise, TiltNoise = PegAngleNoise };
    }

    /// <summary>How far the peg is from the hole, as the expert works it out from the plain numbers.</summary>
    private sealed record Offset(Camera Camera, Part Peg, Part Hole)
    {
        public Expression X => Read(Peg.X) - Read(Hole.X);

        public Expression Y => Read(Peg.Y) - Read(Hole.Y);

        public Expression Yaw => new Wrapped(Read(Peg.Yaw) - Read(Hole.Yaw), PoseMeasure.FullTurn);

        private Measured Read(Variable measure) => new(Camera.Name, measure.Name);
    }
}
