using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Quickening;

/// <summary>A model's worlds in which an action costs its seconds, at the settings that the throttles have reached.</summary>
internal sealed class TimedWorlds(WorldModel model, Durations durations, IReadOnlyList<ThrottleSurvey> opened) : IWorlds
{
    private readonly DrawnWorlds worlds = model.Worlds;
    private readonly Vocabulary words = model.Words;
    private readonly Func<double[], double>[] laws = [.. Enumerable
        .Range(0, model.Words.ActionOfSensor(model.Words.Sensors.Length))
        .Select(action => durations.Of(model.Words, action))];

    /// <summary>The cost of a second, in typical actions.</summary>
    public double CostOfSecond { get; init; } = 1;

    /// <summary>
    /// Whether the basic behaviour works wherever half of the hypotheses say so. The best policy then tries it where a verdict
    /// tells most about the edge of its region.
    /// </summary>
    public bool AreHopeful { get; init; }

    private double Ceiling { get; } = model.Goal.Ceiling;

    public double CostOf(int action, double[] parameters)
    {
        if (action > words.Basic)
        {
            return CostOfSecond * laws[action]([]);
        }

        double[] values = words.SentFor(action, parameters);
        foreach (ThrottleSurvey survey in opened)
        {
            survey.Throttle.Set(words, action, values, survey.Reached!.Value);
        }

        return CostOfSecond * laws[action](values);
    }

    public double Chance(Situation at, double[] parameters)
    {
        double chance = worlds.Chance(at, parameters);
        bool mayWork = AreHopeful && chance > Settings.WorthTrying
            && model.Goal.ShareWhere(each => each.Rate(at, parameters) > Ceiling - Settings.MissChance) >= 0.5;
        return mayWork ? Ceiling : chance;
    }

    public IReadOnlyList<Case> Starts(int count, Random random) => worlds.Starts(count, random);

    public string? ReadState(Situation at, int sensor, Luck luck) => worlds.ReadState(at, sensor, luck);

    public void ReadNumbers(Situation at, int sensor, Luck luck, Span<double> measures) =>
        worlds.ReadNumbers(at, sensor, luck, measures);

    public Situation AfterReading(Situation at, int sensor) => worlds.AfterReading(at, sensor);

    public Situation? Move(Situation at, int action, double[] parameters, Luck luck) => worlds.Move(at, action, parameters, luck);

    public Situation? AfterMiss(Situation at, Luck luck) => worlds.AfterMiss(at, luck);
}
