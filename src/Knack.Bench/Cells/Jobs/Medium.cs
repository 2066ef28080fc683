namespace Knack.Bench.Cells.Jobs;

/// <summary>
/// A laboratory robot inoculates a flask of growth medium, whose pH must be right. It can dose acid or base. The medium is
/// buffered near the wanted pH and swings faster further off. A fuller flask needs more, and each batch is buffered differently.
/// </summary>
internal sealed class Medium : CodedCell
{
    private const double TolerancePh = 0.1, ProbeNoisePh = 0.015;
    private const double StartReachPh = 1.1, BufferWidthPh = 0.87, FurthestPh = 4.5, FreeSharePerPh = 0.2;
    private const double LeastVolumeMl = 250, MostVolumeMl = 500, ScaleNoiseMl = 2, MlPerLitre = 1000;
    private const double RoomCelsius = 22, RoomSpreadCelsius = 1.5, ThermometerNoiseCelsius = 0.1;
    private const double MaxDoseMl = 8, PumpNoiseShare = 0.02, BatchSpreadShare = 0.15;

    private readonly double wantedPh;
    private readonly double acidMolar;
    private readonly double baseMolar;
    private readonly double usualBufferMillimolar;
    private double bufferMillimolar;
    private double excessBaseMillimoles;
    private double volumeMl;
    private double celsius;

    public Medium(long seed)
        : base(seed)
    {
        Idle = 2;
        Fault = 0.01;
        Miss = 0.02;
        wantedPh = Laws.Uniform(6.6, 7.4);
        acidMolar = Laws.Uniform(0.8, 1.2);
        baseMolar = Laws.Uniform(0.8, 1.2);
        usualBufferMillimolar = Laws.Uniform(10, 16);
        AddMeasures("probe", [new("ph"), new("celsius"), new("volume")], ReadProbe);
        AddBehaviour("acid", ml => Dose(ml, -acidMolar), new("ml", 0, MaxDoseMl));
        AddBehaviour("base", ml => Dose(ml, baseMolar), new("ml", 0, MaxDoseMl));
    }

    protected override void Scatter()
    {
        volumeMl = Luck.Uniform(LeastVolumeMl, MostVolumeMl);
        celsius = Luck.Gauss(RoomCelsius, RoomSpreadCelsius);
        bufferMillimolar = usualBufferMillimolar * (1 + Luck.Uniform(-BatchSpreadShare, BatchSpreadShare));
        double offPh = Luck.Uniform(-StartReachPh, StartReachPh);
        excessBaseMillimoles = Demand(offPh, bufferMillimolar, volumeMl);
    }

    protected override bool Works() => Math.Abs(OffPh()) < TolerancePh;

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers seen = run.ReadNumbers("probe");
            double offPh = seen["ph"] - wantedPh;
            if (Math.Abs(offPh) < TolerancePh / 2)
            {
                break;
            }

            double millimoles = Math.Abs(Demand(offPh, usualBufferMillimolar, seen["volume"]));
            double molar = offPh > 0 ? acidMolar : baseMolar;
            run.Act(offPh > 0 ? "acid" : "base", Math.Min(millimoles / molar, MaxDoseMl));
        }

        run.Try();
    }

    /// <summary>The millimoles of base that take a flask so far from the wanted pH.</summary>
    private static double Demand(double offPh, double millimolar, double ml)
    {
        double bound = Math.Tanh(offPh / BufferWidthPh);
        double free = FreeSharePerPh * offPh;
        return (bound + free) * millimolar * ml / MlPerLitre;
    }

    private double OffPh() =>
        CellMath.Inverse(offPh => Demand(offPh, bufferMillimolar, volumeMl), excessBaseMillimoles, -FurthestPh, FurthestPh);

    private double?[] ReadProbe() =>
        [wantedPh + OffPh() + Noise(ProbeNoisePh), celsius + Noise(ThermometerNoiseCelsius), volumeMl + Noise(ScaleNoiseMl)];

    private void Dose(double ml, double molar)
    {
        double givenMl = ml * (1 + Noise(PumpNoiseShare));
        excessBaseMillimoles += molar * givenMl;
        volumeMl += givenMl;
    }
}
