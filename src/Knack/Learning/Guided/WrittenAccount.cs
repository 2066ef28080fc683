using Knack.Common;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Reporting;
using Knack.Learning.Guided.Revising;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>Tells the engineer what has become of the written rules, and why.</summary>
/// <param name="course">How far play has come with them.</param>
/// <param name="judge">The record of the policy that is reported.</param>
/// <param name="prospects">Says what a change is worth.</param>
internal sealed class WrittenAccount(WrittenCourse course, Judge judge, PolicyProspects prospects)
{
    private readonly RulePolicy policy = judge.Policy;

    private WrittenPolicy Written => course.Written;

    private WrittenRecord.Tally Tally =>
        Written.IsOpen ? default : course.Record.Policies.GetValueOrDefault(Written.Policy.Id);

    private string Subject => Written.Source == WrittenRules.Unnamed ? "The written rules" : $"The rules of {Written.Source}";

    public List<string> Sentences()
    {
        if (course.IsAsWritten(policy.Id))
        {
            return [AsWritten()];
        }

        if (course.StemsFromRules(policy))
        {
            string opening = Written.IsOpen ? $"{Subject} are filled in." : $"{Subject} are changed. {Record()}";
            return [opening, .. new RuleChanges(Written, policy).All().Select(WithReason)];
        }

        bool hasWay = policy.Rules.Any(rule => !rule.Declines);
        string fate = (Written.IsOpen, hasWay) switch
        {
            (true, false) => "have numbers that play has yet to find.",
            (true, true) => "are not in use. No values for their open numbers have done as well as the policy above.",
            (false, false) => $"are not in use. {Record()} Play has yet to find out what works.",
            (false, true) => $"are not in use. {Record()} No small change to them does as well as the policy above.",
        };
        return [$"{Subject} {fate}"];
    }

    private string AsWritten()
    {
        if (course.HasFailed(policy))
        {
            return $"{Subject} fall short. {Record()} Further play will look for what to change.";
        }

        bool isUntried = Tally.Trials == 0 && judge.Trials == 0;
        return isUntried ? $"{Subject} stand as written, and play has not tried them." : $"{Subject} stand as written.";
    }

    private string Record() => Tally switch
    {
        { Trials: 0 } => "As written they know no way from some starts that have come up.",
        { Trials: 1 } => $"As written they succeeded in {Tally.Successes} of 1 trial.",
        _ => $"As written they succeeded in {Tally.Successes} of {Tally.Trials} trials.",
    };

    private string WithReason((string Sentence, RulePolicy? Undone) change)
    {
        if (change.Undone is null)
        {
            return change.Sentence;
        }

        double with = prospects.OutlookOf(policy).Success;
        double without = prospects.OutlookOf(change.Undone).Success;
        return with < without + Settings.ActionCost
            ? change.Sentence
            : $"{change.Sentence} In Knack's model that raises success from {Words.Percent(without)} to {Words.Percent(with)}.";
    }
}
