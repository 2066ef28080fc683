using Knack.Listening.Input;
using Knack.Listening.Matching;

namespace Knack.Listening;

/// <summary>Decides what to do about each command: run it, ask about it, or leave it. It never guesses.</summary>
/// <param name="queue">The commands.</param>
/// <param name="runner">Runs the skills.</param>
/// <param name="reply">Gets the sentences for the user.</param>
/// <param name="dryRun">Whether to say what would run, and run nothing.</param>
internal sealed class Dialogue(CommandQueue queue, ISkillRunner runner, Action<string> reply, bool dryRun)
{
    private const int MostListed = 20;

    /// <summary>A "yes" that is spoken later than this is probably meant for somebody else.</summary>
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(20);

    private readonly List<Turn> turns = [];

    /// <summary>The command that was asked about last. Anything but an answer drops it.</summary>
    private UserCommand? open;

    public IReadOnlyList<Turn> Turns => turns;

    /// <summary>The skills to list when a command fits none.</summary>
    public required IReadOnlyList<string> Skills { get; init; }

    public async Task RunAsync(CancellationToken cancellation)
    {
        while (await queue.NextAsync(asking: open is not null, cancellation) is { } heard)
        {
            if (heard.Spoken)
            {
                reply($"Heard: {heard.Text}");
            }

            turns.Add(new Turn(heard.Text, heard.Spoken, heard.Meant.Meaning, heard.Meant.Candidates));
            await ReactAsync(heard, cancellation);
        }

        if (open is not null)
        {
            reply("No answer came, so nothing ran.");
        }
    }

    private async Task ReactAsync(UserCommand heard, CancellationToken cancellation)
    {
        (UserCommand? question, open) = (open, null);
        if (question is not null && Chosen(question, heard) is { } chosen)
        {
            await PerformAsync(chosen, question, cancellation);
            return;
        }

        switch (heard.Meant.Meaning)
        {
            case Meaning.Stop:
                await runner.HaltAsync();
                Conclude(Reaction.Stopped, "Stopped.");
                break;
            case Meaning.Skill when !heard.Spoken || dryRun || LacksArguments(heard):
                await PerformAsync(heard.Meant.Candidates[0].Skill, heard, cancellation);
                break;
            case Meaning.Skill or Meaning.Ambiguous:
                Ask(heard);
                break;
            case Meaning.Yes when question is { Meant.Candidates.Count: > 1 }:
                Ask(question);
                break;
            case Meaning.Yes:
                reply(question is null ? "No question is open, so nothing runs." : "That came too late. Give the command again.");
                break;
            case Meaning.No or Meaning.Negated:
                reply("Nothing runs.");
                break;
            default:
                string known = string.Join(", ", Skills.Take(MostListed)) + (Skills.Count > MostListed ? ", ..." : "");
                reply($"That is no skill of this project. Which do you mean? {known}");
                break;
        }
    }

    /// <summary>Speech gives no arguments, and there is no point in confirming what will be refused.</summary>
    private bool LacksArguments(UserCommand spoken) => runner.Objection(spoken.Meant.Candidates[0].Skill, []) is not null;

    private static string? Chosen(UserCommand question, UserCommand answer) => question.Meant.Candidates switch
    {
        [Candidate only] when answer.Meant.Meaning == Meaning.Yes
            && !(answer.Spoken && answer.At - question.At > AnswerTimeout) =>
            only.Skill,
        { Count: > 1 } several when !answer.Spoken && int.TryParse(answer.Text, out int number) =>
            several.ElementAtOrDefault(number - 1)?.Skill,
        _ => null,
    };

    private void Ask(UserCommand about)
    {
        open = about;
        if (about.Meant.Candidates is [Candidate only])
        {
            string opening = about.Meant.Meaning == Meaning.Skill ? "Run" : "Did you mean";
            Conclude(Reaction.Asked, $"{opening} {only.Skill}? [yes/no]", only.Skill);
        }
        else
        {
            IEnumerable<string> choices =
                about.Meant.Candidates.Select((each, index) => $"\n  {index + 1}  {each.Skill} ({each.Probability:0%})");
            Conclude(Reaction.Asked, $"Which do you mean? Give its number or name, or no.{string.Concat(choices)}");
        }
    }

    private async Task PerformAsync(string skill, UserCommand command, CancellationToken cancellation)
    {
        CancellationToken stopped = command.Stopped;
        if (runner.Objection(skill, command.Meant.Assignments) is { } objection)
        {
            turns[^1] = turns[^1] with { Outcome = dryRun ? null : Outcome.Aborted };
            Conclude(Reaction.Nothing, objection, skill);
            return;
        }

        string call = string.Join(' ', [skill, .. command.Meant.Assignments]);
        if (dryRun)
        {
            string condition = turns[^1].Spoken ? " after a confirmation" : "";
            Conclude(Reaction.WouldRun, $"Would run {call}{condition}: {runner.Plan(skill)}.", skill);
            return;
        }

        if (stopped.IsCancellationRequested)
        {
            Conclude(Reaction.Nothing, $"{skill} does not run, because a stop followed.", skill);
            return;
        }

        using CancellationTokenSource either = CancellationTokenSource.CreateLinkedTokenSource(stopped, cancellation);
        turns[^1] = turns[^1] with { Outcome = Outcome.Aborted };
        queue.Busy = true;
        try
        {
            Conclude(Reaction.Ran, $"Running {call}. 'stop' stops it.", skill);
            (Outcome outcome, string account) = await runner.RunAsync(skill, command.Meant.Assignments, either.Token);
            queue.Busy = false;
            turns[^1] = turns[^1] with { Outcome = outcome };
            reply($"{skill}: {account}");
        }
        catch (OperationCanceledException) when (stopped.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            queue.Busy = false;
            reply($"{skill}: aborted");
        }
    }

    private void Conclude(Reaction reaction, string sentence, string? skill = null)
    {
        turns[^1] = turns[^1] with { Reaction = reaction, Skill = skill };
        reply(sentence);
    }
}
