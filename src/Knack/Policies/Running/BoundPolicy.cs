namespace Knack.Policies;

/// <summary>A policy, compiled against a <see cref="Policies.Layout"/> that has all its sensing actions.</summary>
internal sealed class BoundPolicy
{
    private readonly int[] sensors;
    private readonly int[] leads;
    private readonly string[] once;

    public BoundPolicy(RulePolicy policy, Layout layout)
    {
        Policy = policy;
        Layout = layout;
        Rules = [.. policy.Rules.Select(rule => new BoundRule(rule, layout))];
        sensors = [.. policy.Sensing.Select(layout.SensorOf)];
        leads = [.. layout.Sensing.Select(profile => policy.Lead?.GetValueOrDefault(profile.Name, 1) ?? 1)];
        once = [.. policy.Once ?? []];
    }

    public RulePolicy Policy { get; }

    public Layout Layout { get; }

    public BoundRule[] Rules { get; }

    /// <summary>Finds the first rule that applies, unless a reading is missing before that can be told.</summary>
    /// <param name="memory">What the run knows.</param>
    /// <param name="needed">The sensing action whose reading is missing, if there is one.</param>
    /// <returns>The rule's index, or -1.</returns>
    public int Choose(RunMemory memory, out int? needed)
    {
        needed = null;
        for (int index = 0; index < Rules.Length && needed is null; index++)
        {
            if (Rules[index].Applies(memory, out needed))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The lead, or for measures the number of readings, at which a sensing action has been read enough.</summary>
    public int LeadOf(int sensor) => leads[sensor];

    /// <summary>How many of its sensing actions have no reading in this look.</summary>
    public int CountUnread(RunMemory memory)
    {
        int unread = 0;
        foreach (int sensor in sensors)
        {
            unread += memory.HasRead(sensor) ? 0 : 1;
        }

        return unread;
    }

    /// <summary>Whether a step is left out, because it runs only once in a try and has run.</summary>
    public bool Skips(BoundCall step, RunMemory memory) =>
        once.Length > 0 && Array.IndexOf(once, step.Name) >= 0 && memory.HasRunInThisTry(step.Name);
}
