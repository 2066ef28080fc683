using System.Collections.ObjectModel;

namespace Knack.Robots;

/// <summary>
/// A world described by its true states and by what each action does to them. Only <see cref="DescribedRobot"/>, tests and
/// benchmarks see it. Do not change its collections once a robot has been made from it.
/// </summary>
/// <param name="States">The true states, which need not be those that sensing tells apart.</param>
internal sealed record World(IReadOnlyList<string> States)
{
    /// <summary>Where a reset leaves the world, or null for any state alike.</summary>
    public Chances? Start { get; init; }

    /// <summary>The skills whose resets differ from <see cref="Start"/>.</summary>
    public IReadOnlyDictionary<string, Chances> SkillStarts { get; init; } = ReadOnlyDictionary<string, Chances>.Empty;

    /// <summary>The true numbers, which exist beside the state.</summary>
    public IReadOnlyList<WorldMeasure> Measures { get; init; } = [];

    /// <summary>The skills' arguments.</summary>
    public IReadOnlyList<WorldInput> Arguments { get; init; } = [];

    /// <summary>What a reset can prepare by name, besides the states.</summary>
    public IReadOnlyDictionary<string, Situation> Situations { get; init; } = ReadOnlyDictionary<string, Situation>.Empty;

    /// <summary>Preparatory and basic behaviours alike.</summary>
    public IReadOnlyList<WorldBehaviour> Behaviours { get; init; } = [];

    public IReadOnlyList<WorldSensing> Sensing { get; init; } = [];

    /// <summary>For each check, the states in which it is true.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Checks { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<string>>.Empty;

    /// <summary>The checks that are true only within some regions, with those.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Region>> Goals { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<Region>>.Empty;

    /// <summary>The checks that give a score, and how.</summary>
    public IReadOnlyDictionary<string, WorldScore> Scores { get; init; } = ReadOnlyDictionary<string, WorldScore>.Empty;

    public TimeSpan ResetDuration { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Whether its tables of states say all that happens, as <see cref="PolicyJudge"/> needs.</summary>
    public bool IsTabular =>
        Measures.Count == 0 && Goals.Count == 0 && Behaviours.All(behaviour => behaviour is { When: null, Slip: 0 });

    /// <summary>What a project asks of this world and would not get, a sentence each.</summary>
    public IReadOnlyList<string> Problems(Repertoire repertoire) => [.. WorldProblems.Find(this, repertoire).Distinct()];
}

/// <summary>What a behaviour does to the true state.</summary>
internal sealed record WorldBehaviour(string Name)
{
    /// <summary>Where it leads from each state. In the others it changes nothing.</summary>
    public IReadOnlyDictionary<string, Chances> Effects { get; init; } = ReadOnlyDictionary<string, Chances>.Empty;

    /// <summary>The names in its formulas whose values come with the request.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>For those of them that are no numbers, the names that they may have.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Choices { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<string>>.Empty;

    public IReadOnlyList<Change> Changes { get; init; } = [];

    /// <summary>The regions in which it has its effects and changes, or null for everywhere. Elsewhere it misses.</summary>
    public IReadOnlyList<Region>? When { get; init; }

    /// <summary>What a miss does to the measures, or null if it leaves a random start.</summary>
    public IReadOnlyList<Change>? Miss { get; init; } = [];

    /// <summary>The chance that it does nothing at all.</summary>
    public double Slip { get; init; }

    /// <summary>The chance that it has its effect. Otherwise there is a fault.</summary>
    public double Reliability { get; init; } = 1;

    /// <summary>Where a fault leaves the world, or null for a random start, which draws the measures anew too.</summary>
    public Chances? Fault { get; init; }

    /// <summary>The states in which it is cut short, as by a force limit. Its effect there still takes place.</summary>
    public IReadOnlyList<string> Trips { get; init; } = [];

    public TimeSpan Duration { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Formulas whose sizes add up to its seconds, or null if it always takes its <see cref="Duration"/>.</summary>
    public IReadOnlyList<Quantity>? DurationParts { get; init; }

    /// <summary>The measures, parameters and arguments that it depends on.</summary>
    public IEnumerable<string> Names
    {
        get
        {
            List<Change> changes = [.. Changes, .. Miss ?? []];
            IEnumerable<Region> regions = changes.SelectMany(change => change.When ?? []).Concat(When ?? []);
            IEnumerable<Quantity> formulas = changes.Select(change => change.To).Concat(DurationParts ?? []);
            return regions.SelectMany(region => region.Names).Concat(formulas.SelectMany(formula => formula.Names));
        }
    }
}

/// <summary>How a sensing action turns the true state into a reading, and that into an answer.</summary>
internal sealed record WorldSensing(string Name)
{
    /// <summary>What each state feels like. The others feel like themselves.</summary>
    public IReadOnlyDictionary<string, Chances> Readings { get; init; } = ReadOnlyDictionary<string, Chances>.Empty;

    /// <summary>The only readings that it gives, or null for any. A state that has none of them reads as one at random.</summary>
    public IReadOnlyList<string>? Reports { get; init; }

    /// <summary>The numbers that it answers with, or null if it answers with a reading.</summary>
    public IReadOnlyList<Gauge>? Gauges { get; init; }

    /// <summary>The poses that it answers with, beside its <see cref="Gauges"/>.</summary>
    public IReadOnlyList<PoseGauge> Poses { get; init; } = [];

    /// <summary>Makes its recording from the true numbers. Only benchmarks set this; a world file cannot.</summary>
    public Func<TrueNumbers, Random, Recording>? Probe { get; init; }

    /// <summary>The chance that it reads a random start state instead of the true one. At 1 it is useless.</summary>
    public double Misread { get; init; }

    /// <summary>Where it leaves each state that it disturbs, after reading it.</summary>
    public IReadOnlyDictionary<string, Chances> Effects { get; init; } = ReadOnlyDictionary<string, Chances>.Empty;

    /// <summary>Where its recordings come from, or null if it answers with the reading itself.</summary>
    public IRecordingSource? Recordings { get; init; }

    public TimeSpan Duration { get; init; } = TimeSpan.FromSeconds(1);
}

/// <summary>Names with relative weights. A lone name converts to a certainty.</summary>
internal sealed record Chances(IReadOnlyList<(string Name, double Weight)> Outcomes)
{
    public static implicit operator Chances(string certain) => new([(certain, 1)]);

    public static Chances Even(params IEnumerable<string> names) => new([.. names.Select(name => (name, 1.0))]);

    public static Chances Of(params IEnumerable<(string Name, double Weight)> outcomes) => new([.. outcomes]);
}
