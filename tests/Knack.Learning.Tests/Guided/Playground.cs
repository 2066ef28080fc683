using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;
using Knack.Robots;

namespace Knack.Learning.Tests.Guided;

/// <summary>A guided learner at play in a described world, through the ordinary play loop.</summary>
internal sealed class Playground(Scenario scenario, AgentOptions options = null, Journal journal = null)
{
    public Scenario Scenario { get; set; } = scenario;

    public Agent Agent { get; } = new(scenario.Repertoire, journal, options);

    public ILearner Learner => Agent.LearnerOf("skill");

    public IReadOnlyList<Rollout> Rollouts => Agent.Journal.Rollouts;

    public int Actions => Rollouts.Sum(rollout => rollout.Actions);

    public double Solved => Scenario.Solved(Learner.Policy);

    public static Playground Of(string world, int seed) => new(World(world, seed), new() { Seed = seed });

    public static Playground Of(Action<WorldBuilder> describe, int seed) => new(World(describe, seed), new() { Seed = seed });

    public static Scenario World(string name, int seed) => WorldKind.All.Single(kind => kind.Name == name).Make(seed);

    public static Scenario World(Action<WorldBuilder> describe, int seed) => new WorldKind("", "", describe).Make(seed);

    /// <summary>Plays the same world with seeds 0, 1, 2 and so on, each until it ends or for so many rollouts.</summary>
    public static async Task<Playground[]> Many(int robots, Func<int, Playground> make, int? rollouts = null)
    {
        Playground[] all = [.. Enumerable.Range(0, robots).Select(make)];
        foreach (var each in all)
        {
            await each.Play(rollouts);
        }

        return all;
    }

    public async Task<Playground> Play(int? rollouts = null)
    {
        await Agent.PlayAsync(
            new DescribedRobot(Scenario.World), new() { Rollouts = rollouts }, TestContext.Current.CancellationToken);
        return this;
    }

    /// <summary>Data that no explorer has chosen: up to three random behaviours, each between two readings.</summary>
    public WorldModel ModelOfRandomPlay(int rollouts)
    {
        var (random, world, sensing) = (new SeededRandom(0), Scenario.World, Scenario.Repertoire.Sensing[0]);
        Vocabulary words = new(
            new(Scenario.Skill, Scenario.Repertoire.Behaviours, [new(sensing.Name, sensing.Reports, 1), SensingProfile.None]));
        return ModelFitter.Fit(
            words, [.. Enumerable.Range(0, rollouts).SelectMany(index => Trace.Of(Played(index), words, isDated: false))]);

        string Draw(Chances chances) => random.NextDouble() is var left && chances.Outcomes is var all
            ? all.First(each => (left -= each.Weight / all.Sum(other => other.Weight)) < 0).Name
            : null;
        Step Read(string state) => new(StepKind.Sense, sensing.Name)
        {
            Reading = new(world.Sensing[0].Misread is > 0 and var misread && random.NextDouble() < misread
                ? sensing.Reports[random.Next(sensing.Reports.Count)]
                : Draw(world.Sensing[0].Readings[state])),
        };
        Rollout Played(int index)
        {
            var state = Draw(world.Start);
            List<Step> steps = [Read(state)];
            foreach (var behaviour in random.GetItems(Scenario.Repertoire.Behaviours.ToArray(), random.Next(4)))
            {
                state = Draw(Described(behaviour.Name).Effects[state]);
                steps.AddRange([new(StepKind.Behave, behaviour.Name), Read(state)]);
            }

            return new(
                index,
                "skill",
                [.. steps, new(StepKind.Basic, "basic"), new(StepKind.Check, "done")],
                state == WorldBuilder.State(0) ? Outcome.Success : Outcome.Failure);
        }
    }

    public ValueTask<double> RealSuccess(RulePolicy policy = null) =>
        new Examiner(Scenario, Agent, TestContext.Current.CancellationToken).SuccessAsync(policy ?? Agent.Learnt("skill").Policy);

    /// <summary>How a true state reads under the first sensing action.</summary>
    public string Reading(int state) => Scenario.World.Sensing[0].Readings[WorldBuilder.State(state)].Outcomes[0].Name;

    public IReadOnlyList<string> Preparation(int state) => Learner.Policy.Preparations[Reading(state)];

    public WorldBehaviour Described(string behaviour) => Scenario.World.Behaviours.Single(each => each.Name == behaviour);

    /// <summary>The behaviours that lead from one true state to another.</summary>
    public string[] Leading(int from, int to) => [.. Scenario.World.Behaviours
        .Where(each => each.Effects.GetValueOrDefault(WorldBuilder.State(from))?.Outcomes[0].Name == WorldBuilder.State(to))
        .Select(each => each.Name)];

    public string Transcript() => string.Join('\n', Rollouts.Select(rollout =>
        $"{string.Join(' ', rollout.Steps.Select(Told))} {rollout.Outcome}"));

    private static string Told(Step step) => step.Reading?.State ?? step.Name + string.Join(',', step.Values?.Values ?? []);
}
