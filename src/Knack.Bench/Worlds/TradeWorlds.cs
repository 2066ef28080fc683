using Knack.Bench.Cells.Trades;

namespace Knack.Bench.Worlds;

/// <summary>Harder jobs from many trades. The learner has been designed with them in view.</summary>
internal static class TradeWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("docking", "a robot that cannot move sideways docks by range and bearing", seed => new Docking(seed)),
        WorldKind.Coded("parcel-pick", "a cup picks at coordinates from an uncalibrated camera", seed => new ParcelPick(seed)),
        WorldKind.Coded("pipette-tip", "a tip must be new and airtight, and each sensor tells one", seed => new PipetteTip(seed)),
        WorldKind.Coded("lift", "a door closes by itself, and the scanner is blind while it is shut", seed => new Lift(seed)),
        WorldKind.Coded("laser-walk", "two mirrors each move two spots, and one spot can be lost", seed => new LaserWalk(seed)),
        WorldKind.Coded("sheet-register", "two coupled rollers, and edge sensors that saturate", seed => new SheetRegister(seed)),
        WorldKind.Coded(
            "tool-change", "unseen chips can be blown off only in the middle of a change", seed => new ToolChange(seed)),
        WorldKind.Coded("syringe", "bubbles must be tapped up and pushed out, and count as volume", seed => new Syringe(seed)),
        WorldKind.Coded("capper", "three materials each seal at their own torque", seed => new Capper(seed)),
        WorldKind.Coded("hoist", "a jerk takes swing out or puts it in, by its moment", seed => new Hoist(seed)),
        WorldKind.Coded(
            "welding-torch", "a wire must be fed out, cut unseen and drawn back", seed => new WeldingTorch(seed)),
        WorldKind.Coded("towel", "each move of a cloth has several outcomes", seed => new Towel(seed)),
        WorldKind.Coded(
            "press-brake", "a stroke follows two measures, after a step that cannot be felt", seed => new PressBrake(seed)),
        WorldKind.Coded("shaft", "a bow, read as size and angle, is pressed out beyond a yield", seed => new Shaft(seed)),
        WorldKind.Coded("carton", "folded flaps hide those beneath them", seed => new Carton(seed)),
        WorldKind.Coded("belt", "backlash, unseen bedding, and no reading while the belt is slack", seed => new Belt(seed)),
        WorldKind.Coded(
            "keyed-plug", "an angle is read modulo half a turn, and a second camera tells the half", seed => new KeyedPlug(seed)),
        WorldKind.Coded("hopper", "too weak a knock does nothing, and too hard a one does harm", seed => new Hopper(seed)),
        WorldKind.Coded("clamp", "grip and squeeze follow a force and a torque that saturates", seed => new Clamp(seed)),
        WorldKind.Coded(
            "titration", "a steep curve, and a part of each dose that shows only when stirred", seed => new Titration(seed)),
    ];
}
