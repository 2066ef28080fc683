using Knack.Bench.Cells.Jobs;

namespace Knack.Bench.Worlds;

/// <summary>Ordinary jobs in factories, laboratories and farms. The learner has been designed with them in view.</summary>
internal static class JobWorlds
{
    public static IReadOnlyList<WorldKind> All { get; } =
    [
        WorldKind.Coded("lathe", "unseen chips can be blown off only from an open, empty chuck", seed => new Lathe(seed)),
        WorldKind.Coded("charger", "a robot on two wheels has to come to a line, and square to it", seed => new Charger(seed)),
        WorldKind.Coded("medium", "acid and base act by a flask's volume, along a bent curve", seed => new Medium(seed)),
        WorldKind.Coded(
            "blank-press", "blanks cling unless the stack has been fanned, which is unfelt", seed => new BlankPress(seed)),
        WorldKind.Coded(
            "strawberry", "a leaf hides the stem, and the cutter's roll follows its lean", seed => new Strawberry(seed)),
        WorldKind.Coded("forklift", "three axes with stops and a dead band, and one moves another", seed => new Forklift(seed)),
        WorldKind.Coded("bend", "a stroke follows thickness and hardness, once the sheet is seated", seed => new Bend(seed)),
        WorldKind.Coded("badge-door", "a lock and a door each close again after a few moves", seed => new BadgeDoor(seed)),
        WorldKind.Coded("bearing", "a tight fit needs more heat, and a heavy bearing warms slowly", seed => new Bearing(seed)),
        WorldKind.Coded("plasma", "a height follows a level, and a used tip reads like a new one", seed => new Plasma(seed)),
        WorldKind.Coded("spreader", "a load shows only on taut slings, and moves only on slack ones", seed => new Spreader(seed)),
        WorldKind.Coded("label-up", "a parcel is spun and tipped, and a dazzled camera errs one way", seed => new LabelUp(seed)),
        WorldKind.Coded(
            "tensioner", "a belt's tone is off until it has run, and absent while slack", seed => new Tensioner(seed)),
        WorldKind.Coded("seam", "cleaning the nozzle pushes back the wire, which is then fed and cut", seed => new Seam(seed)),
        WorldKind.Coded("mirror", "two skewed screws with backlash, and a diode that levels off", seed => new Mirror(seed)),
        WorldKind.Coded("centrifuge", "a rotor shows only while open, and turns only while shut", seed => new Centrifuge(seed)),
        WorldKind.Coded("wheel", "two angles with a short period must match, and no start is taught", seed => new Wheel(seed)),
        WorldKind.Coded("tyre", "each of three types has its own pressure and its own flow", seed => new Tyre(seed)),
        WorldKind.Coded("milking", "the target moves by itself, and a dirty window loses it", seed => new Milking(seed)),
        WorldKind.Coded("dough", "rolling too hard or without flour tears, and folding mends", seed => new Dough(seed)),
    ];
}
