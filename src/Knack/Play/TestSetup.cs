using Knack.Hierarchy;

namespace Knack.Play;

/// <summary>Decides what an acceptance test of a skill tries, and whether it begins anew.</summary>
internal static class TestSetup
{
    /// <exception cref="InputException">The skill has no policy that can be put to the test.</exception>
    public static void RequirePolicy(Agent agent, Skill skill)
    {
        if (agent.Options.Learner != Learners.Guided)
        {
            throw new InputException(
                $"The {agent.Options.Learner.Name} learner has no judge, so it cannot prove a policy. Nothing was moved. "
                + $"Prove it with the {Learners.Guided.Name} learner.");
        }

        LearntSkill learnt = agent.Learnt(skill.Name);
        if (learnt.History.Written is { IsOpen: true } open && learnt.History.LastPlayed?.Setup.Rules != open.Digest)
        {
            throw new InputException(
                $"The rules of '{skill.Name}' have a '?', so there is nothing to prove yet. Nothing was moved. "
                + "Play it first, or write the numbers in.");
        }

        if (skill.Rules is not null)
        {
            return;
        }

        if (learnt.History.LastPlayed is null)
        {
            throw new InputException(
                $"'{skill.Name}' has no policy to prove. Nothing was moved. Play it first, or give it a file of 'rules'.");
        }

        if (learnt.Kind != Learners.Guided)
        {
            throw new InputException(
                $"The policy of '{skill.Name}' is the {learnt.Kind.Name} learner's, which has no judge. Nothing was moved. "
                + $"To prove it, save 'knack export {skill.Name} --format rules' in a file, and name that under 'rules'.");
        }
    }

    /// <summary>The skill as reports show it, unless written rules are to take over from another learner's policy.</summary>
    public static LearntSkill Subject(Agent agent, Skill skill)
    {
        LearntSkill settled = agent.Hierarchy.Settled(skill);
        return settled.Kind == Learners.Guided ? settled : agent.Hierarchy.Playing(skill);
    }

    /// <summary>The test that was cut short, if nothing has happened to the skill since, and otherwise a new one.</summary>
    public static AcceptanceTest TestOf(LearntSkill learnt)
    {
        AcceptanceTest? latest = AcceptanceTest.Latest(learnt);
        return latest is { Verdict: ProofVerdict.Undecided } && learnt.History.Evidence[^1].Test == latest.Number
            ? latest
            : new(learnt.History.Tests + 1, learnt.Policy);
    }
}
