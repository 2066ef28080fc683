namespace Knack.Bench.Cells.Line;

/// <summary>The caller names one of three bins. A switch has to point there, and each of its settings is a choice.</summary>
internal sealed class Chutes : CodedCell
{
    private static readonly string[] Bins = ["scrap", "good", "rework"];

    /// <summary>By bin, the setting that leads there.</summary>
    private readonly int[] settings = [0, 1, 2];
    private int setting;

    public Chutes(long seed)
        : base(seed)
    {
        Idle = 2;
        MaxReadings = 3;
        Laws.Shuffle(settings);
        Arguments = [Parameter.OfChoices("bin", Bins)];
        AddStates("switch", Bins.Length, () => setting);
        AddBehaviour("set", choice => setting = (int)choice, Parameter.OfChoices("way", ["left", "middle", "right"]));
    }

    protected override void Scatter() => setting = Luck.Next(Bins.Length);

    protected override bool Works() => setting == SettingFor(Told["bin"]);

    protected override void Expert(CellRun run)
    {
        int wanted = SettingFor(run.Arguments["bin"]);
        while (run.ReadingsLeft > 0 && run.ReadState("switch") != wanted)
        {
            run.Act("set", wanted);
        }

        run.Try();
    }

    private int SettingFor(ArgumentValue bin) => settings[Array.IndexOf(Bins, bin.Choice)];
}
