namespace Knack.Bench.Worlds;

/// <summary>A success figure that a report gave, beside the truth.</summary>
/// <param name="Status">The skill's status at the time.</param>
/// <param name="Figure">The reported rate and its interval.</param>
/// <param name="Truth">The true success rate of the policy that a run would have followed.</param>
/// <param name="Warnings">The report's warnings.</param>
internal sealed record FigureCheck(SkillStatus Status, Estimate Figure, double Truth, IReadOnlyList<string> Warnings)
{
    /// <summary>Play is looked at after so many rollouts, and then each time that they have doubled.</summary>
    private const int FirstLook = 25;

    public bool IsTooHigh => Figure.Low > Truth;

    public bool IsTooLow => Figure.High < Truth;

    /// <summary>Plays until the end or the cut-off, and checks the figure now and then and in the end.</summary>
    public static async Task<List<FigureCheck>> PlayAsync(
        Challenge scenario, AgentOptions options, CancellationToken cancellation)
    {
        Agent agent = new(scenario.Repertoire, options: options);
        IRobot robot = scenario.RobotForPlay();
        Examiner examiner = new(scenario, agent, cancellation);
        string skill = scenario.Skill.Name;
        List<FigureCheck> checks = [];
        int actions = 0;
        int nextLook = FirstLook;
        for (bool ended = false; !ended;)
        {
            actions += (await agent.RolloutAsync(robot, skill, cancellation)).Actions;
            ended = actions >= Comparison.Limit || agent.Learnt(skill).Status != SkillStatus.Learning;
            if (!ended && agent.Journal.Rollouts.Count < nextLook)
            {
                continue;
            }

            nextLook *= 2;
            if (agent.Report(skill) is { Assessment.HasFigure: true } report)
            {
                double truth = await examiner.SuccessAsync(report.RulePolicy);
                checks.Add(new(report.Status, report.Assessment.Success, truth, report.Warnings));
            }
        }

        return checks;
    }
}
