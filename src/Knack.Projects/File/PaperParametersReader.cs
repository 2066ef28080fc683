using Knack.Robots.Yaml;

namespace Knack.Projects;

/// <summary>Reads the paper's parameter table from a project file.</summary>
internal static class PaperParametersReader
{
    private const double Large = 1e9;
    private const double Small = 1e-9;

    private static readonly OrderedDictionary<string, Func<PaperParameters, YamlValue, PaperParameters>> Setters = new()
    {
        ["success-reward"] = (p, yaml) => p with { SuccessReward = yaml.Number(Small, Large) },
        ["failure-reward"] = (p, yaml) => p with { FailureReward = yaml.Number(-Large, 0) },
        ["forgetting"] = (p, yaml) => p with { Forgetting = yaml.Number(0, 1) },
        ["environment-reward"] = (p, yaml) => p with { EnvironmentReward = yaml.Number(0, Large) },
        ["initial-weight"] = (p, yaml) => p with { InitialWeight = yaml.Number(1, Large) },
        ["environment-initial-weight"] = (p, yaml) => p with { EnvironmentInitialWeight = yaml.Number(Small, Large) },
        ["stretching"] = (p, yaml) => p with { Stretching = yaml.Number(0, 100) },
        ["boredom-immunity"] = (p, yaml) => p with { BoredomImmunity = yaml.Number(0, 1) },
        ["squashing-scale"] = (p, yaml) => p with { SquashingScale = yaml.Number(0, Large) },
        ["squashing-shift"] = (p, yaml) => p with { SquashingShift = yaml.Number(-Large, Large) },
        ["balancing"] = (p, yaml) => p with { Balancing = yaml.Number(0, Large) },
        ["max-path-length"] = (p, yaml) => p with { MaxPathLength = yaml.Whole(1, 12) },
        ["cost"] = (p, yaml) => p with { CostByDuration = yaml.OneOf("cost", ["length", "duration"]) == "duration" },
        ["well-trained-rollouts"] = (p, yaml) => p with { WellTrainedRollouts = yaml.Whole(1, 100_000) },
        ["well-trained-reward"] = (p, yaml) => p with { WellTrainedReward = yaml.Number(-Large, Large) },
    };

    public static IReadOnlyList<string> Keys { get; } = [.. Setters.Keys];

    public static PaperParameters Read(YamlValue? yaml, PaperParameters defaults) =>
        (yaml?.Only(Keys).Entries() ?? [])
            .Aggregate(defaults, (parameters, entry) => Setters[entry.Key.Text()](parameters, entry.Value));
}
