namespace Knack.Guided;

/// <summary>Counts good and bad outcomes, and watches for a run of bad ones that chance does not explain.</summary>
internal struct Tally
{
    public int Trials { get; private set; }

    public int Successes { get; private set; }

    /// <summary>The failures since the last success.</summary>
    public int Run { get; private set; }

    /// <summary>The serial number of the rollout that began that run.</summary>
    public int RunStart { get; private set; }

    /// <summary>The chance of that run, had nothing changed: Π (f + ½ + i) / (n + 1 + i) after f failures in n trials.</summary>
    public readonly double ChanceOfRun
    {
        get
        {
            double chance = 1;
            for (int i = 0; i < Math.Min(Run, 100) && Successes > 0; i++)
            {
                chance *= (Trials - Run - Successes + 0.5 + i) / (Trials - Run + 1 + i);
            }

            return chance;
        }
    }

    public void Add(bool success, int serial)
    {
        RunStart = Run == 0 ? serial : RunStart;
        (Trials, Successes, Run) = (Trials + 1, Successes + (success ? 1 : 0), success ? 0 : Run + 1);
    }

    /// <summary>Forgets all, but for a run of failures that began at this rollout or later.</summary>
    public void ForgetBefore(int serial)
    {
        Run = RunStart >= serial ? Run : 0;
        (Trials, Successes) = (Run, 0);
    }
}
