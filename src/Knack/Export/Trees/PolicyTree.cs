using System.Xml.Linq;
using Knack.Hierarchy;
using Knack.Policies;
using static Knack.Export.TreeNodes;
using static Knack.Export.TreeScript;

namespace Knack.Export;

/// <summary>
/// What <see cref="Interpreter"/> does for one skill, as nodes and scripts: look, choose a rule, follow it, and again. It ends
/// after the last try, which is left unchecked, or with the entry <c>passed</c> set by the check of an earlier one.
/// </summary>
internal sealed class PolicyTree(RuleTrees trees, ExecutableSkill skill, List<ExecutableSkill> forbidding)
{
    private readonly RulePolicy policy = skill.Policy;
    private readonly List<SenseTrees> senses = [.. skill.Policy.Sensing.Select(name => trees.Of(skill, skill.Sense(name)))];

    /// <summary>The number of the rule that the readings have chosen, or 0.</summary>
    private string Chosen => Entry("chosen");

    /// <summary>The number of the sensing action without which no rule can be chosen, or 0.</summary>
    private string Needed => Entry("needed");

    /// <summary>The number of the rule under way.</summary>
    private string Current => Entry("rule");

    /// <summary>Whether that rule is to stop where it looks again.</summary>
    private string Pausing => Entry("pausing");

    private string Moves => Entry("moves");

    private string Tries => Entry("tries");

    private string Passed => Entry("passed");

    private string ReadingsLeft => Entry("readings");

    private TreeMemory Memory => field ??= new(policy, SourceOf, Entry);

    private RuleScript Rules => field ??= new(trees.Entries, Memory, SourceOf, Moves);

    private IEnumerable<string> ForgetOnce => (policy.Once ?? []).Select(name => $"{Entry("done", name)} := 0");

    /// <exception cref="InputException">The policy uses a function that a script cannot work out.</exception>
    public IEnumerable<XElement> Steps()
    {
        RequireScriptable();

        // Each round makes a move, so the one after the last permitted move is sure to end the run.
        int rounds = policy.Rules.Any(rule => rule.LookAgainAfter > 0) ? Skill.MaxBehaviours + 1 : policy.MaxTries;
        List<(int Number, Rule Rule)> followed =
            [.. policy.Rules.Select((rule, i) => (i + 1, rule)).Where(each => !each.rule.Declines)];
        int mostSteps = policy.Rules.Select(rule => rule.Steps.Count).DefaultIfEmpty().Max();
        string movesPlanned = Sum([Moves, .. Enumerable.Range(0, mostSteps).Select(Pending)]);
        XElement round = Sequence(
        [
            Named("look", Look()),
            Named("plan", Fallback(
            [
                .. followed.Select(each =>
                    Sequence([Require($"{Chosen} == {each.Number}"), Script(Plan(each.Number, each.Rule))])),
                Sequence([Require($"({Needed} > 0) && ({Moves} > 0)"), Script($"{Pausing} := 0")]),
            ])),
            .. Scripts([.. Memory.EndLook()]),
            Require($"({Moves} == 0) || ({movesPlanned} < {Skill.MaxBehaviours})"),
            .. followed.Select(each => Named($"rule {each.Number}", If($"{Current} == {each.Number}", Follow(each.Rule)))),
            Named("try", If($"!{Pausing}", Try())),
        ]);
        return
        [
            Script(
            [
                $"{ReadingsLeft} := {policy.MaxReadings}", $"{Moves} := 0", $"{Tries} := 0", $"{Passed} := 0",
                .. ForgetOnce,
                .. Memory.Forget(),
            ]),
            rounds == 1 ? round : Repeat(rounds, If($"(!{Passed}) && ({Tries} < {policy.MaxTries})", round)),
        ];
    }

    private void RequireScriptable()
    {
        IEnumerable<Expression> expressions = policy.Rules.SelectMany(rule => rule.Expressions());
        if (expressions.Select(ExpressionScript.Lacking).FirstOrDefault(each => each is not null) is { } function)
        {
            throw new InputException(
                $"The policy of '{skill.Skill.Name}' uses '{Notation.WordFor(function)}', which the scripts of a behaviour tree "
                + "cannot work out exactly. Export it as JSON, or deploy it with 'knack pin' and then 'knack run' or "
                + "'knack attach'.");
        }
    }

    /// <summary>Reads until a rule is chosen or nothing more can be read. <c>next</c> is what to read, or -1 to choose.</summary>
    private XElement Look()
    {
        if (senses.Count == 0)
        {
            return Choose();
        }

        string next = Entry("next");
        string suitsGrasp = AnyOf([.. policy.Sensing.Index().Where(each => skill.Sense(each.Item).Action.SuitsGrasp)
            .Select(each => $"({Needed} == {each.Index + 1})")]);
        string mayRead = $"({ReadingsLeft} > 0)"
            + (trees.TracksGrasp ? $" && (({Moves} == 0) || (!{Holding}) || {suitsGrasp})" : "");
        string unread = Sum(senses.Select(sense => $"(({sense.Count} == 0) ? 1 : 0)"));
        string IsReadEnough(SenseTrees sense) => $"({sense.Count} > 0) && ({sense.IsSettled} || ({ReadingsLeft} <= {unread}))";
        XElement turn = Sequence(
        [
            If($"{next} < 0", Choose(), Script($"{next} := ({mayRead}) ? {Needed} : 0")),
            .. senses.Select((sense, i) => If(
                $"{next} == {i + 1}",
                [
                    Script($"{ReadingsLeft} -= 1"),
                    .. sense.ReadForPolicy(ReadingsLeft),
                    Script($"{next} := ({IsReadEnough(sense)}) ? (-1) : {i + 1}"),
                ])),
        ]);
        return Sequence(
            [Script([.. senses.SelectMany(sense => sense.Forget()), $"{next} := (-1)"]), Repeat(policy.MaxReadings + 1, turn)]);
    }

    /// <summary>
    /// As <see cref="BoundPolicy.Choose"/>: the first rule that applies, unless a reading is missing before that is known.
    /// </summary>
    private XElement Choose()
    {
        List<XElement> cases = [];
        HashSet<string> present = [];
        foreach ((int index, Rule rule) in policy.Rules.Index())
        {
            List<string> before = [], holds = [];
            List<XElement> outcomes = [];
            void Need(string sensing, string? measure)
            {
                if (ArgumentSource.Is(sensing))
                {
                    return;
                }

                // What a rule needs first of all is present for every later rule.
                string has = SenseOf(sensing).Has(measure);
                if (holds.Count == 0 ? present.Add(has) : !present.Contains(has))
                {
                    int number = senses.IndexOf(SenseOf(sensing)) + 1;
                    outcomes.Add(Sequence([Require(AllOf([.. holds, $"(!{has})"])), Script($"{Needed} := {number}")]));
                }
            }

            void NeedMeasures(IEnumerable<Measured> measures)
            {
                foreach (Measured measured in measures.Where(each => !each.IsPrevious).Distinct())
                {
                    Need(measured.Sensing, measured.Measure);
                }
            }

            foreach (Condition condition in rule.When)
            {
                if (condition is StateIs { IsPrevious: false } or AnyReading)
                {
                    Need(condition.SensingUsed().Single(), null);
                }

                NeedMeasures(condition.Measures());
                holds.Add(Rules.Holds(condition, before));
            }

            NeedMeasures(rule.FormulaMeasures());
            if (Rules.HasValues(rule, before) is { } hasValues)
            {
                holds.Add(hasValues);
            }

            outcomes.Add(Sequence([Require(AllOf(holds)), Script($"{Chosen} := {index + 1}")]));
            cases.Add(Named($"{index + 1}. {PolicyText.When(rule, policy)}", Sequence([.. Scripts(before), Fallback(outcomes)])));
        }

        return Sequence([Script($"{Chosen} := 0; {Needed} := 0"), Fallback([.. cases, Success])]);
    }

    /// <summary>
    /// Fixes a chosen rule's steps and values, since the readings may be gone by the time that they are needed.
    /// </summary>
    private IEnumerable<string> Plan(int number, Rule rule)
    {
        IEnumerable<string> pending = Enumerable.Range(0, policy.Rules.Max(each => each.Steps.Count)).Select(position =>
            $"{Pending(position)} := " + (position >= rule.Steps.Count ? "0"
                : policy.Once?.Contains(rule.Steps[position].Name) == true ? $"1 - {Entry("done", rule.Steps[position].Name)}"
                : "1"));
        IEnumerable<string> first = Enumerable.Range(0, Math.Min(rule.LookAgainAfter ?? 0, rule.Steps.Count)).Select(Pending);
        return
        [
            $"{Current} := {number}",
            .. pending,
            $"{Pausing} := ({Sum(first)} > 0) ? 1 : 0",
            .. rule.Steps.SelectMany((step, position) => step.Name == Behaviour.Void.Name
                ? []
                : Assign(skill.Behaviour(step.Name), step.Parameters, $"{position + 1}")),
            .. Assign(skill.Skill.Basic, rule.Basic, "basic"),
            .. Rules.PlanSentValues(rule),
        ];
    }

    private IEnumerable<string> Assign(Behaviour behaviour, IReadOnlyDictionary<string, Formula>? formulas, string place) =>
        behaviour.Parameters.SelectMany(parameter =>
            Rules.Assign(ValueOf(place, parameter), parameter, formulas?.GetValueOrDefault(parameter.Name)));

    private IEnumerable<XElement> Follow(Rule rule) => rule.Steps.Select((step, position) => If(
        position < rule.LookAgainAfter || rule.LookAgainAfter is null
            ? Pending(position)
            : $"{Pending(position)} && (!{Pausing})",
        [
            .. trees.Make(skill, step.Name, isBasic: false, forbidding, parameter => ValueOf($"{position + 1}", parameter)),
            Script([$"{Pending(position)} := 0", $"{Moves} += 1", .. policy.Once?.Contains(step.Name) == true
                ? [$"{Entry("done", step.Name)} := 1"]
                : (string[])[], .. Memory.NoteStep(step, position)]),
        ]));

    private IEnumerable<XElement> Try() =>
    [
        .. trees.Make(skill, skill.Skill.Basic.Name, isBasic: true, forbidding, parameter => ValueOf("basic", parameter)),
        Script([$"{Moves} += 1", $"{Tries} += 1", .. ForgetOnce, .. Memory.NoteTry()]),
        .. policy.MaxTries == 1
            ? (XElement[])[]
            : [If(
                $"{Tries} < {policy.MaxTries}",
                Fallback([Sequence([.. trees.CheckOf(skill), Script($"{Passed} := 1")]), Success]))],
    ];

    private SenseTrees SenseOf(string sensing) => trees.Of(skill, skill.Sense(sensing));

    private ISourceScript SourceOf(string source) => ArgumentSource.Is(source)
        ? trees.Of(skill, skill.Skill.Arguments.First(each => each.Name == ArgumentSource.NameOf(source)))
        : SenseOf(source);

    /// <summary>Whether a step of the rule under way has yet to run.</summary>
    private string Pending(int position) => Entry("pending", $"{position + 1}");

    private string ValueOf(string place, Parameter parameter) => Entry("send", place, parameter.Name);

    private string Entry(string role, params string[] more) => trees.Entries[role, [skill.Skill.Name, .. more]];
}
