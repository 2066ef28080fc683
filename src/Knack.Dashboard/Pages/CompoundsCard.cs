using Knack.Reports;
using static Knack.Dashboard.Parts;

namespace Knack.Dashboard;

/// <summary>
/// A skill's compound behaviours. The paper's learner announces each; any other's dates from the first rollout that ran it.
/// </summary>
internal static class CompoundsCard
{
    private const int MostShown = 8;
    private const int MostListed = 200;

    public static Html Render(SkillView skill)
    {
        // Where a policy looks again or sends numbers, the names in a rollout are no sequence that could be used as it is.
        if (!skill.Report.Policy.SensesOnce)
        {
            return Html.Empty;
        }

        HashSet<string> used = [.. skill.Report.Policy.Preparations.Values.Select(Key)];
        List<Compound> all = [.. Find(skill.Evidence)
            .OrderByDescending(compound => used.Contains(Key(compound.Behaviours)))
            .ThenByDescending(compound => compound.Successes)];
        Html more =
            Details($"{all.Count - MostShown:N0} more", List("More compound behaviours", all.Skip(MostShown).Take(MostListed)));
        Html body = all.Count == 0
            ? Nothing($"{(skill.MayCompose ? "None has been invented." : "Creativity was switched off.")}")
            : $"{List("Compound behaviours", all.Take(MostShown))}{Html.If(all.Count > MostShown, more)}";
        return Card("compounds", "Compound behaviours", $"Sequences that the learner composed by itself.", body);

        Html List(string label, IEnumerable<Compound> compounds) => Table(
            label,
            ["Behaviour", "Invented in", "For the state", "When", "Worked"],
            Html.Each(compounds, compound => $"""
                <tr>
                  <td>{Sequence(compound.Behaviours)}
                    {Html.If(used.Contains(Key(compound.Behaviours)), Badge("good", "in use"))}</td>
                  <td class="tight">{RolloutLink(compound.Origin.Id)}</td>
                  <td>{Name(compound.State)}</td>
                  <td class="tight">{Date(compound.Origin.Started)}</td>
                  <td class="tight">{Phrases.Score(compound.Successes, compound.Trials)}</td>
                </tr>
                """));
    }

    private static string Key(IReadOnlyList<string> behaviours) => string.Join('\n', behaviours);

    private static Dictionary<string, Compound>.ValueCollection Find(IReadOnlyList<Rollout> rollouts)
    {
        Dictionary<string, Compound> found = [];
        foreach (Rollout rollout in rollouts)
        {
            if (rollout.Invention is { } invention)
            {
                found.TryAdd(Key(invention.Behaviours), new(invention.Behaviours, rollout, invention.State));
            }

            if (rollout.Preparation is { Count: > 1 } ran)
            {
                string key = Key(ran);
                Compound compound = found.GetValueOrDefault(key) ?? (found[key] = new(ran, rollout, rollout.State));
                compound.Trials++;
                compound.Successes += rollout.Outcome == Outcome.Success ? 1 : 0;
            }
        }

        return found.Values;
    }

    private sealed record Compound(IReadOnlyList<string> Behaviours, Rollout Origin, string State)
    {
        public int Trials { get; set; }

        public int Successes { get; set; }
    }
}
