using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using Knack.Haptics;
using Knack.Projects;

namespace Knack.Cli;

internal partial class PlayCommand : KnackCommand
{
    private readonly Argument<string[]> skills = Symbols.Skills("The skills to play. Default: all.");
    private readonly Option<int?> rollouts =
        Symbols.Count("--rollouts", "Play so many more rollouts of each skill, whatever its status.", 0);
    private readonly Option<int?> actions =
        Symbols.Count("--actions", "Spend so many more robot actions on each skill, whatever its status.", 0);
    private readonly Option<int?> maxActions = Symbols.Count(
        "--max-actions", "End when done, or with a diagnosis and status 1 after so many robot actions on a skill.");
    private readonly Option<int?> maxResets = Symbols.Count(
        "--max-resets", "End when done, or with a diagnosis and status 1 when a skill needs more resets than this.", 0);
    private readonly Option<bool> prove = new("--prove")
    {
        Description = "Only test the present policy, with no experiment or change, until it is proven or refuted.",
    };
    private readonly Option<string?> learner = Symbols.Learner("The learner. Default: the project file's, or guided.");
    private readonly Option<long?> seed = new("--seed")
    {
        Description = "Fixes the learner's choices and a simulator's luck.",
        HelpName = "N",
    };
    private readonly Option<bool> noBoredom =
        new("--no-boredom") { Description = "Never move to a more interesting state first." };
    private readonly Option<bool> noCreativity = new("--no-creativity") { Description = "Never compose behaviours." };
    private readonly Option<bool> serve = new("--serve") { Description = "Watch and control play in a browser." };
    private readonly AddressOptions address = new();
    private readonly Option<TimeSpan?> time = new("--time")
    {
        Description = "Begin no rollout after this time, such as 90s, 30m or 8h. A bare number is seconds.",
        HelpName = "TIME",
        CustomParser = ParseTime,
    };
    private int rolloutsBefore;

    public PlayCommand()
        : this(
            "play",
            "Learn by playing, until each skill is well-trained or shown to be stuck.",
            "knack play book-grasping --time 8h")
    {
    }

    protected PlayCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(skills);
        Array.ForEach<Option>(
            [rollouts, actions, maxActions, maxResets, prove, time, learner, seed, noBoredom, noCreativity, serve], Add);
        address.AddTo(this);
        Validators.Add(RefuseSwitchesInProof);
    }

    public sealed override Task<ExitStatus> RunAsync(Invocation call) => call.Get(serve) || address.AreGiven(call)
        ? Serving.AroundAsync(
            call, address.Read(call, Folder(call)) with { Learning = defaults => Learning(call, defaults) }, PlayAndShowAsync)
        : PlayAndShowAsync(call);

    protected virtual string Folder(Invocation call) => call.ProjectFolder;

    protected virtual async Task<ExitStatus> PlayAndShowAsync(Invocation call)
    {
        using Project project = Project.Load(call.ProjectFolder);
        Agent agent = await PlayAsync(call, project);
        List<SkillReport> reports = SkillText.Show(call, project, agent, Skills(call));
        foreach (SkillReport report in reports)
        {
            foreach (Sense used in agent.View(report.Name).Senses.Where(
                each => report.RulePolicy.Sensing.Contains(each.Action.Name)))
            {
                Driver.Warn(call.Terminal, report.Name, used.Action.Name, used.Warnings());
            }
        }

        return Status(call, reports);
    }

    protected string[] Skills(Invocation call) => call.Get(skills);

    protected async Task<Agent> PlayAsync(Invocation call, Project project)
    {
        Agent agent = new(project.Repertoire, project.Store, Learning(call, project.AgentOptions));
        PlayOptions options = project.File.PlayOptions with
        {
            Skills = Skills(call),
            Rollouts = call.Get(rollouts),
            Actions = call.Get(actions),
            MaxActions = call.Get(maxActions),
            MaxResets = call.Get(maxResets),
            Prove = call.Get(prove),
            TimeBudget = call.Get(time),
        };
        options.RequireConsistent();
        rolloutsBefore = project.Store.Rollouts.Count;
        int recordingsBefore = project.Store.Haptics.Count;
        await Driver.DriveAsync(call, project, agent, options, agent.PlayAsync);
        bool isLimitedByCollection = options.MaxActions is not null && project.Store.Haptics.Count > recordingsBefore;
        if (project.Store.Rollouts.Count == rolloutsBefore && options is { HasBudget: false, TimeBudget: null }
            && !isLimitedByCollection && !agent.LackedReset)
        {
            call.Terminal.Note(
                "No rollout was needed, so what follows rests on earlier play. To test it anew, add --prove or --rollouts 20. "
                + "If a controller has been changed or mended, use 'knack forget NAME'.");
        }

        return agent;
    }

    /// <summary>A play with a budget is done when that is spent, however far the skills have come.</summary>
    protected ExitStatus Status(Invocation call, IEnumerable<SkillReport> reports)
    {
        bool hasBudget = (call.Get(rollouts) ?? call.Get(actions)) is not null;
        List<SkillReport> failed = [.. reports.Where(report => report.LackedReset || (!hasBudget && !IsDone(call, report)))];
        return failed.Count > 0 ? ExitStatus.Failed : ExitStatus.Done;
    }

    private bool IsDone(Invocation call, SkillReport report)
    {
        if (!call.Get(prove))
        {
            bool hasLimit = (call.Get(maxActions) ?? call.Get(maxResets)) is not null;
            return hasLimit ? report.Status == SkillStatus.WellTrained : report.Status != SkillStatus.Stuck;
        }

        // An earlier test's verdict must not pass for this one's.
        if (report.Proof is not { } proof || proof.Trials[^1].Id <= rolloutsBefore)
        {
            call.Terminal.Note(
                $"'{report.Name}' has no new verdict. The limit came before its first trial, or another process has changed it.");
            return false;
        }

        return proof.Verdict == ProofVerdict.Proven;
    }

    private void RefuseSwitchesInProof(CommandResult result)
    {
        if (result.GetValue(prove) && Array.Find([noBoredom, noCreativity], result.GetValue) is { } unused)
        {
            result.AddError($"--prove makes no experiment, so {unused.Name} has nothing to act on. Leave it out.");
        }
    }

    private AgentOptions Learning(Invocation call, AgentOptions defaults) => defaults with
    {
        Learner = Learners.Named(call.Get(learner) ?? defaults.Learner.Name)!,
        Seed = call.Get(seed) ?? defaults.Seed,
        Cell = call.Cell,
        Boredom = !call.Get(noBoredom),
        Creativity = !call.Get(noCreativity),
    };

    private static TimeSpan? ParseTime(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        GroupCollection parts = Duration().Match(text).Groups;
        double Part(string unit) => parts[unit].Success ? double.Parse(parts[unit].Value, CultureInfo.InvariantCulture) : 0;
        if (3600 * Part("h") + 60 * Part("m") + Part("s") is > 0 and < 1e9 and double seconds)
        {
            return TimeSpan.FromSeconds(seconds);
        }

        result.AddError($"--time takes a time such as 90s, 30m or 1h30m, not '{text}'.");
        return null;
    }

    [GeneratedRegex(@"^((?<h>[0-9]*\.?[0-9]+)h)?((?<m>[0-9]*\.?[0-9]+)m(in)?)?((?<s>[0-9]*\.?[0-9]+)s?)?$")]
    private static partial Regex Duration();
}
