using Knack.Common;
using Knack.Reports;
using Knack.Rollouts;

namespace Knack.Play;

/// <summary>Tells the person when they are needed and when they may leave, but only when that changes.</summary>
internal sealed class NoticeFeed(PlayOptions options)
{
    private (string Skill, ResetPurpose? Need)? told;

    public void BeforeReset(Skill skill, ResetPurpose need)
    {
        if (IsNews(skill, need))
        {
            string text = $"'{skill.Name}' needs a reset {need.Text}.";
            options.Notice?.Invoke(new(skill.Name, NoticeKind.ResetNeeded, text) { Cause = need.Cause });
        }
    }

    /// <param name="skill">The skill, which expects to make its own starts for a while.</param>
    /// <param name="resetsToCome">The resets that its check will take at least.</param>
    /// <param name="later">The skills that wait their turn. It is enumerated only if there is something to tell.</param>
    public void BeforeOwnStarts(Skill skill, int resetsToCome, IEnumerable<Skill> later)
    {
        if (!IsNews(skill, need: null) || options.Notice is null || options.IsAttended(skill))
        {
            return;
        }

        string text = $"You can leave: '{skill.Name}' now makes its own starts.";
        if (resetsToCome > 0)
        {
            text += $" It will ask for at least {Phrases.Count(resetsToCome, "more reset")} at the end, to check them.";
        }

        if (later.Select(each => each.Name).ToList() is [_, ..] names)
        {
            text += $" After that, {Words.List(names)} will need resets too.";
        }

        options.Notice(new(skill.Name, NoticeKind.MayLeave, text) { ResetsToCome = resetsToCome });
    }

    private bool IsNews(Skill skill, ResetPurpose? need)
    {
        bool hasChanged = told != (skill.Name, need);
        told = (skill.Name, need);
        return hasChanged && skill.Undo is not null;
    }
}
