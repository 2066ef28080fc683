using Knack.Projects;
using Microsoft.AspNetCore.Http;

namespace Knack.Dashboard;

/// <summary>What a page is made from.</summary>
internal sealed record Visit(Project Project, IQueryCollection Query, PlayView Play)
{
    public string? this[string field] => Query[field] is [{ Length: > 0 } value, ..] ? value : null;

    /// <exception cref="InputException">There is no such skill.</exception>
    public SkillView Skill(string name) =>
        new(Project.Agent.Report(name), Project.Agent.Curriculum.Settled(Project.Repertoire.SkillNamed(name)));
}

/// <summary>A skill's report, and the pupil behind it.</summary>
internal sealed record SkillView(SkillReport Report, Pupil Pupil)
{
    public string Name => Report.Name;

    public bool IsPlayed => Report.Rollouts > 0;

    /// <summary>The behaviours and skills that the best known way runs.</summary>
    public IEnumerable<string> Used => IsPlayed ? Report.Policy.Preparations.Values.SelectMany(names => names).Distinct() : [];
}

/// <param name="Title">For the browser's tab.</param>
/// <param name="Body">The part that is replaced when the project changes.</param>
internal sealed record Page(string Title, Html Body)
{
    public int Status { get; init; } = StatusCodes.Status200OK;
}
