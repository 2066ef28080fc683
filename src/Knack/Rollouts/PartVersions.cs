namespace Knack.Rollouts;

/// <summary>
/// What a skill's sensing actions, behaviours and check stand for now. A rollout in which one of them stood for something else
/// is outdated: it proves nothing about today's policy.
/// </summary>
/// <param name="versions">The fingerprint of each part that has more to it than its name.</param>
/// <param name="check">The name of the skill's check.</param>
/// <param name="changedAfter">For rollouts without versions: by name, the last one that used another version of it.</param>
internal sealed class PartVersions(
    IReadOnlyDictionary<(StepKind Kind, string Name), string> versions, string? check,
    IReadOnlyDictionary<string, long> changedAfter)
{
    public static PartVersions None { get; } =
        new(new Dictionary<(StepKind, string), string>(), null, new Dictionary<string, long>());

    public string Digest { get; } = Common.Digest.Of($"{check} " + string.Join(
        '\n', versions.Select(each => $"{each.Key.Kind} {each.Key.Name} {each.Value}").Order(StringComparer.Ordinal)));

    /// <summary>The version of a part with such a fingerprint and wiring, or null if it has neither.</summary>
    public static string? Of(string fingerprint, string? wiring) =>
        (fingerprint == "" ? "" : Common.Digest.Of(fingerprint)[..8])
            + (wiring is null ? "" : $"/{Common.Digest.Of(wiring)[..8]}")
            is { Length: > 0 } version ? version : null;

    public string? Of((StepKind Kind, string Name) part) => versions.GetValueOrDefault(part);

    /// <summary>Writes each step's version into it.</summary>
    public void Stamp(List<Step> steps)
    {
        for (int i = 0; versions.Count > 0 && i < steps.Count; i++)
        {
            steps[i] = Stamped(steps[i]);
        }
    }

    public bool IsOutdated(Rollout rollout) => rollout.Steps.Any(step => IsOutdated(rollout, step));

    public bool IsOutdated(Rollout rollout, Step step) =>
        (step.Kind == StepKind.Check && check is not null && step.Name != check)
        || (!step.SetsScene && (rollout.Setup.Parts is null
            ? step.Kind != StepKind.Check && changedAfter.GetValueOrDefault(step.Name) >= rollout.Id && rollout.Id > 0
            : Differ(step.Version, versions.GetValueOrDefault((step.Kind, step.Name)))));

    private Step Stamped(Step step)
    {
        if (step.Kind == StepKind.Start)
        {
            return step with { Inner = [.. step.Inner.Select(Stamped)] };
        }

        return versions.TryGetValue((step.Kind, step.Name), out string? version) ? step with { Version = version } : step;
    }

    /// <summary>A wiring counts only against another, since a cell with another kind of connection has none.</summary>
    private static bool Differ(string? then, string? now) => then != now
        && (then ?? "").Split('/').Zip((now ?? "").Split('/')).Any(pair => pair.First != pair.Second);
}
