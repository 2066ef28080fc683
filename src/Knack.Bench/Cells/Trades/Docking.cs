using System.Numerics;
using static Knack.Bench.Cells.CellMath;

namespace Knack.Bench.Cells.Trades;

/// <summary>
/// A mobile robot docks by driving straight at its charger from a spot in front of it. It can turn and drive but not move
/// sideways, and its wheels slip and pull to one side. Its lidar gives the charger's range, bearing and facing.
/// </summary>
internal sealed class Docking : CodedCell
{
    private const double ChargerMetres = 1.2;

    private readonly double turnGain;
    private readonly double driveGain;
    private readonly double veerDegreesPerMetre;
    private readonly double lidarDegrees;
    private Complex place; // Metres from the spot, with the charger on the real axis.
    private double heading;

    public Docking(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        WorksIn = Taught;
        turnGain = Laws.Sign() * Laws.Uniform(0.88, 1.05);
        driveGain = Laws.Uniform(0.92, 1.05);
        veerDegreesPerMetre = Laws.Uniform(-3, 3);
        lidarDegrees = Laws.Uniform(-10, 10);
        Measure[] measures = [new("range"), new("bearing") { Period = 360 }, new("facing") { Period = 360 }, new("volts")];
        AddMeasures("lidar", measures, Scan);
        AddBehaviour("turn", Turn, new("degrees", -210, 210));
        AddBehaviour("drive", Drive, new("metres", -1, 1));
    }

    protected override void Scatter()
    {
        place = Anywhere(0.45);
        heading = Luck.Uniform(-60, 60);
    }

    protected override void Prepare(string state)
    {
        place = Jitter(0.015);
        heading = Noise(1);
    }

    protected override bool Works()
    {
        bool isOnSpot = Math.Abs(place.Real) < 0.2 && Math.Abs(place.Imaginary) < 0.07;
        return isOnSpot && Math.Abs(Wrap(heading)) < 5;
    }

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft >= 3)
        {
            CellNumbers scan = run.ReadNumbers("lidar");
            double facing = Wrap(lidarDegrees - scan["facing"]);
            Complex toSpot = scan["range"] * Turned(facing + scan["bearing"] - lidarDegrees) - ChargerMetres;
            bool isOnSpot = Math.Abs(toSpot.Real) < 0.17 && Math.Abs(toSpot.Imaginary) < 0.055;
            if (isOnSpot && Math.Abs(facing) < 4)
            {
                break;
            }

            if (!isOnSpot)
            {
                double turn = Wrap(double.RadiansToDegrees(toSpot.Phase) - facing, 180);
                facing += turn;
                double ahead = (toSpot * Turned(-facing)).Real;
                run.Act("turn", turn / turnGain);
                run.Act("drive", Math.Clamp(ahead / driveGain, -1, 1));
            }

            run.Act("turn", Wrap(-facing) / turnGain);
        }

        run.Try();
    }

    private double?[] Scan()
    {
        Complex toCharger = ChargerMetres - place;
        double bearing = double.RadiansToDegrees(toCharger.Phase) - heading + lidarDegrees;
        double facing = lidarDegrees - heading;
        return [toCharger.Magnitude + Noise(0.005), Wrap(bearing + Noise(0.2)), Wrap(facing + Noise(0.4)), Luck.Uniform(23, 25)];
    }

    private void Turn(double degrees)
    {
        heading += turnGain * degrees * Luck.Gauss(1, 0.02);
        place += Jitter(0.003);
    }

    private void Drive(double metres)
    {
        double veer = veerDegreesPerMetre * metres;
        place += driveGain * metres * Luck.Gauss(1, 0.02) * Turned(heading + veer / 2);
        heading += veer + Noise(0.4);
    }
}
