namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A laboratory robot weighs an air-sampling filter, and the microbalance settles only if the filter lies flat on the pan,
/// carries little static and is as warm as the chamber. The robot can reseat the filter, run an ioniser and wait. Handling adds
/// static.
/// </summary>
internal sealed class Sealed20 : CodedCell
{
    private const double StartVolts = 900, MostVolts = 100, HandlingVolts = 200, MeterNoiseVolts = 8;
    private const double StartKelvin = 2.5, MostKelvin = 0.5, ThermometerNoiseKelvin = 0.05;
    private const double LongestIoniseSeconds = 30, LongestWaitSeconds = 300, LeakSeconds = 1500;
    private const double DriestPercent = 38, DampestPercent = 46, HygrometerNoisePercent = 0.3;
    private const double DecaySpreadShare = 0.2, ReseatChance = 0.9, SeatErrorChance = 0.02;
    private const int SeatStates = 3;

    private readonly double ioniserSeconds;
    private readonly double settlingSeconds;

    private Seat seat;
    private double volts;
    private double kelvin;
    private double humidityPercent;

    public Sealed20(long seed)
        : base(seed)
    {
        Fault = 0.01;
        Miss = 0.015;
        Idle = 4;
        MaxReadings = 8;
        ioniserSeconds = Laws.Uniform(4, 8);
        settlingSeconds = Laws.Uniform(60, 110);

        AddBehaviour("reseat", Reseat);
        AddBehaviour("ionise", Ionise, new("seconds", 0, LongestIoniseSeconds));
        AddBehaviour("wait", Wait, new("seconds", 0, LongestWaitSeconds));
        AddStates("pan", SeatStates, () => Luck.Misread((int)seat, SeatStates, SeatErrorChance));
        AddMeasures("chamber", [new("volts"), new("warmth"), new("humidity")], ReadChamber);
    }

    private enum Seat { Flat, Overhanging, Curled }

    protected override void Scatter()
    {
        seat = Luck.OneOf(Seat.Flat, Seat.Flat, Seat.Flat, Seat.Overhanging, Seat.Curled);
        volts = Luck.Gauss(0, StartVolts / 2);
        kelvin = Luck.Gauss(0, StartKelvin / 2);
        humidityPercent = Luck.Uniform(DriestPercent, DampestPercent);
    }

    protected override bool Works() => seat == Seat.Flat && Math.Abs(volts) < MostVolts && Math.Abs(kelvin) < MostKelvin;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 1 && run.BehavioursLeft > 1)
        {
            if ((Seat)run.ReadState("pan") != Seat.Flat)
            {
                run.Act("reseat");
                continue;
            }

            CellNumbers chamber = run.ReadNumbers("chamber");
            bool charged = Math.Abs(chamber["volts"]) > 0.8 * MostVolts;
            bool unsettled = Math.Abs(chamber["warmth"]) > 0.8 * MostKelvin;
            if (!charged && !unsettled)
            {
                break;
            }

            if (charged)
            {
                run.Act("ionise", LongestIoniseSeconds);
            }

            if (unsettled)
            {
                run.Act("wait", LongestWaitSeconds);
            }
        }

        run.Try();
    }

    private void Reseat()
    {
        volts += Noise(HandlingVolts);
        seat = Luck.Chance(ReseatChance) ? Seat.Flat : Luck.OneOf(Seat.Overhanging, Seat.Curled);
    }

    private void Ionise(double seconds)
    {
        volts *= Decay(seconds, ioniserSeconds);
        Wait(seconds);
    }

    private void Wait(double seconds)
    {
        volts *= Decay(seconds, LeakSeconds);
        kelvin *= Decay(seconds, settlingSeconds);
    }

    private double Decay(double seconds, double usualSeconds) =>
        Math.Exp(-seconds / usualSeconds * (1 + Luck.Uniform(-DecaySpreadShare, DecaySpreadShare)));

    private double?[] ReadChamber() =>
        [volts + Noise(MeterNoiseVolts), kelvin + Noise(ThermometerNoiseKelvin), humidityPercent + Noise(HygrometerNoisePercent)];
}
