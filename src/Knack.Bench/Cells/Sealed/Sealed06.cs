namespace Knack.Bench.Cells.Sealed;

/// <summary>
/// A microtome cuts a usable section once the wax block is trimmed down to the full face of the tissue, the block is cold and
/// the blade is clean. Trimming warms the block and leaves wax on the blade. Tissue that is trimmed away cannot be put back.
/// </summary>
internal sealed class Sealed06 : CodedCell
{
    private const double LeastCoverMicrons = 0, MostCoverMicrons = 240, FullFaceMicrons = 20, SpareTissueMicrons = 90;
    private const double LongestTrimMicrons = 250, TrimNoiseMicrons = 4, FaceNoiseShare = 0.015;
    private const double PlateCelsius = -5, RoomCelsius = 22, WarmestCutCelsius = 10, ColdestCutCelsius = -1;
    private const double ColdestStartCelsius = 4, AimCelsius = 4, ThermometerNoiseCelsius = 0.4, CelsiusPerMicron = 0.02;
    private const double LongestChillSeconds = 120, WarmingShare = 0.02;
    private const double WaxChance = 0.5, BrushChance = 0.92, ShiftChance = 0.96, BladeErrorChance = 0.03;
    private const int BladeStates = 3;

    private readonly double domeMicrons;
    private readonly double chillSeconds;

    private Blade blade;
    private double coverMicrons;
    private double celsius;

    public Sealed06(long seed)
        : base(seed)
    {
        Fault = 0.01;
        Miss = 0.015;
        Idle = 3;
        MaxReadings = 8;
        WorksIn = Taught;
        domeMicrons = Laws.Uniform(260, 340);
        chillSeconds = Laws.Uniform(45, 70);

        AddBehaviour("trim", Trim, new("microns", 0, LongestTrimMicrons));
        AddBehaviour("chill", Chill, new("seconds", 0, LongestChillSeconds));
        AddBehaviour("brush", Brush);
        AddBehaviour("shift", () => blade = Luck.Chance(ShiftChance) ? Blade.Clean : Blade.Nicked);
        AddStates("blade", BladeStates, () => Luck.Misread((int)blade, BladeStates, BladeErrorChance));
        AddMeasures("block", [new("face"), new("celsius")], Look);
    }

    private enum Blade { Clean, Waxy, Nicked }

    protected override void Scatter()
    {
        blade = Luck.OneOf(Blade.Clean, Blade.Clean, Blade.Waxy, Blade.Nicked);
        coverMicrons = Luck.Uniform(LeastCoverMicrons, MostCoverMicrons);
        celsius = Luck.Uniform(ColdestStartCelsius, RoomCelsius);
    }

    protected override void Prepare(string state)
    {
        blade = Blade.Clean;
        coverMicrons = Luck.Uniform(-FullFaceMicrons, FullFaceMicrons / 2);
        celsius = AimCelsius + Luck.Uniform(-2, 2);
    }

    protected override bool Works() => blade == Blade.Clean
        && coverMicrons is > -SpareTissueMicrons and < FullFaceMicrons
        && celsius is > ColdestCutCelsius and < WarmestCutCelsius;

    protected override void AfterBehaviour(string name) => celsius += WarmingShare * (RoomCelsius - celsius);

    protected override void Expert(CellRun run)
    {
        while (run.ReadingsLeft > 0 && run.BehavioursLeft > 0)
        {
            CellNumbers block = run.ReadNumbers("block");
            double leftMicrons = (1 - block["face"]) * domeMicrons;
            if (leftMicrons > FullFaceMicrons / 2)
            {
                run.Act("trim", Math.Min(leftMicrons + FullFaceMicrons, LongestTrimMicrons));
            }
            else if (block["celsius"] > WarmestCutCelsius - 1.5)
            {
                double seconds = chillSeconds * Math.Log((block["celsius"] - PlateCelsius) / (AimCelsius - PlateCelsius));
                run.Act("chill", Math.Min(seconds, LongestChillSeconds));
            }
            else if (run.ReadingsLeft > 0 && (Blade)run.ReadState("blade") != Blade.Clean)
            {
                run.Act("shift");
            }
            else
            {
                break;
            }
        }

        run.Try();
    }

    private void Trim(double microns)
    {
        coverMicrons -= Math.Max(0, microns + Noise(TrimNoiseMicrons));
        celsius += CelsiusPerMicron * microns;
        if (blade == Blade.Clean && Luck.Chance(WaxChance))
        {
            blade = Blade.Waxy;
        }
    }

    private void Chill(double seconds) => celsius = PlateCelsius + (celsius - PlateCelsius) * Math.Exp(-seconds / chillSeconds);

    private void Brush()
    {
        if (blade == Blade.Waxy && Luck.Chance(BrushChance))
        {
            blade = Blade.Clean;
        }
    }

    /// <summary>The face grows as the dome of the tissue is cut, and it shrinks again once the spare tissue is gone.</summary>
    private double?[] Look()
    {
        double shortMicrons = Math.Max(coverMicrons, -coverMicrons - SpareTissueMicrons);
        double face = Math.Clamp(1 - shortMicrons / domeMicrons, 0, 1);
        return [face + Noise(FaceNoiseShare), celsius + Noise(ThermometerNoiseCelsius)];
    }
}
