using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>What the caller of a skill has to give.</summary>
internal static class ArgumentsCard
{
    public static Html Render(Skill skill)
    {
        Html rows = Html.Each(skill.Arguments, argument => $"""
            <tr><th scope="row">{Name(argument.Name)}</th><td><bdi>{Phrases.Range(argument)}</bdi></td></tr>
            """);
        Html body = $"{Table("Arguments", ["Name", "Values"], rows)}<p><code>{Phrases.RunCommand(skill)}</code></p>";
        Html about = $"Play draws them. A run is refused unless it is given each of them.";
        return Html.If(skill.Arguments.Count > 0, Card("arguments", "Arguments", about, body));
    }
}
