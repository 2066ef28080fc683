using Knack;

// A box whose lid is open or closed. A poke meets more force on the lid, and the drop works only without it.
(bool open, bool inside) = (false, false);
double[] times = [0, 0.1, 0.2];
DelegateRobot robot = new(
    reset: (skill, state) => (open, inside) = (state is null ? Random.Shared.Next(2) == 0 : state == "open", false),
    sense: name =>
        new Sensation(new Recording(["force"], times, times.Select(_ => new[] { (open ? 0 : 2) + Random.Shared.NextDouble() }))),
    behave: behaviour =>
    {
        (open, inside) = behaviour.Name == "flip" ? (!open, false) : (open, open);
        return true;
    },
    check: name => inside);

Repertoire repertoire = new()
{
    Behaviours = [new Behaviour("flip")],
    Sensing = [new SensingAction("poke") { Classifier = new NearestMean() }],
    Skills = [new Skill("box-placement", new Behaviour("drop"), "inside") { States = ["open", "closed"] }],
};
Agent agent = new(repertoire, options: new() { Learner = new LearnerKind("try-each", task => new TryEach(task)) });
await agent.PlayAsync(robot);

SkillReport report = agent.Report("box-placement");
Console.WriteLine(
    $"{report.Status} after {report.Actions} robot actions; when closed: {report.Policy.Preparations["closed"][0]}");
return report.Status == SkillStatus.WellTrained ? 0 : 1;
