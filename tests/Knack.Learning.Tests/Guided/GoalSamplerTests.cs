using Knack.Learning.Guided.Model;
using static Knack.Learning.Tests.Guided.Notebook;

namespace Knack.Learning.Tests.Guided;

public class GoalSamplerTests
{
    /// <summary>
    /// Successes at one and the same point say nothing about a window's size. Without its Hastings correction, the sampler would
    /// give the sizes that it proposes instead of those of the prior.
    /// </summary>
    [Fact]
    public void With_nothing_to_go_on_the_windows_are_those_of_the_prior()
    {
        Notebook notes = new(1);
        notes.Add(false, [.. notes.Look(-1, -1), Tapping(), .. notes.Look(1, 1)]);
        LiteralPrior prior = new(notes.Model.Words, notes.Model.Calibration, [], moved: [0, 1]);
        Trial taught = new(new([0, 0]), [], Hit: true) { IsTaught = true };

        var windows = Enumerable.Range(1, 40)
            .SelectMany(count => new DomainSampler(prior, [.. Enumerable.Repeat(taught, count)]).Sample())
            .Select(each => each.Regions[0].Literals.OfType<InWindow>().SingleOrDefault(window => window.Dimension == 0))
            .ToList();

        // The odds of a window are even, and its half-width is log-uniform from 0.5% to 70% of the range.
        var shares = windows.OfType<InWindow>().Select(window => window.HalfWidth / prior.Scales[0].Span);
        var logs = shares.Select(share => Math.Log(share / 0.005, 140)).ToList();
        Assert.Equal(0.5, (double)logs.Count / windows.Count, 0.06);
        double ShareBelow(double quartile) => logs.Count(log => log < quartile) / (double)logs.Count;
        Assert.All([0.25, 0.5, 0.75], quartile => Assert.Equal(quartile, ShareBelow(quartile), 0.07));
    }

    [Fact]
    public void The_sampler_carries_on_from_a_taught_success_that_no_longer_counts()
    {
        Notebook notes = new(1);
        notes.Add(false, [.. notes.Look(-1, -1), Tapping(), .. notes.Look(1, 1)]);
        LiteralPrior prior = new(notes.Model.Words, notes.Model.Calibration, [], moved: [0, 1]);
        Trial taught = new(new([0, 0]), [], Hit: true) { IsTaught = true };
        Trial[] misses = [new(new([-0.8, 0]), [], Hit: false), new(new([0.8, 0]), [], Hit: false)];
        var earlier = new DomainSampler(prior, [taught, .. misses]).Sample()[^1];
        Assert.NotEmpty(earlier.Regions[0].Literals.OfType<InWindow>());

        var later = new DomainSampler(prior, [taught with { IsTaught = false }, .. misses]).Sample(earlier);

        Assert.All(later, hypothesis => Assert.InRange(hypothesis.Rate(taught.At, []), 0.5, 1));
    }

    [Fact]
    public void A_relation_between_two_measures_is_found_from_the_taught_situation_alone()
    {
        Notebook notes = new(2);
        for (var visit = 0; visit < 6; visit++)
        {
            var hole = 0.1 * notes.Any();
            notes.Add(true, notes.Look(hole, hole), prepared: "taught");
        }

        for (var use = 0; use < 6; use++)
        {
            var (peg, hole) = (-1 + (0.1 * use), notes.Any());
            notes.Add(false, [.. notes.Look(peg, hole), Moving(0.1 * use), .. notes.Look(peg - (0.1 * use), hole)]);
        }

        Assert.InRange(notes.Model.Goal.Chance(new([0.4, 0.4]), []), 0.4, 1);
        Assert.InRange(notes.Model.Goal.Chance(new([0, 0.8]), []), 0, 0.2);
    }

    [Fact]
    public void Each_named_state_gets_its_own_window_although_some_tries_did_not_read_it()
    {
        Notebook notes = new(3, hasSwitch: true);
        for (var attempt = 0; attempt < 120; attempt++)
        {
            var (x, isOn) = ((attempt / 60.0) - 1, attempt % 2 == 0);
            Step[] read = attempt % 3 == 0 ? [] : [Switch(isOn)];
            notes.Add(Math.Abs(x - (isOn ? 0.5 : -0.5)) < 0.2, [.. notes.Look(x), .. read]);
        }

        var goal = notes.Model.Goal;

        Assert.All(new double[][] { [1, 0.5, 0], [0, -0.5, 0] }, at => Assert.InRange(goal.Chance(new(at), []), 0.8, 1));
        Assert.All(new double[][] { [0, 0.5, 0], [1, -0.5, 0] }, at => Assert.InRange(goal.Chance(new(at), []), 0, 0.1));
    }

    [Fact]
    public void The_misses_of_tries_that_did_not_read_a_state_still_count()
    {
        Notebook notes = new(4, hasSwitch: true);
        for (var attempt = 0; attempt < 90; attempt++)
        {
            // The switch is read in few tries, and is then mostly on. The basic behaviour needs it on.
            var isRead = attempt < 12;
            var isOn = isRead ? attempt % 6 > 0 : attempt % 2 == 0;
            notes.Add(isOn, [.. notes.Look(notes.Any()), .. isRead ? [Switch(isOn)] : Array.Empty<Step>()]);
        }

        Assert.InRange(notes.Model.Goal.Chance(new([1, 0, 0]), []), 0.7, 1);
        Assert.InRange(notes.Model.Goal.Chance(new([0, 0, 0]), []), 0, 0.15);
    }

    [Fact]
    public void Later_tries_count_against_a_state_that_only_a_miss_leaves_but_not_against_one_that_works()
    {
        Notebook notes = new(6, hasSwitch: true);
        notes.Add(true, [.. notes.Look(0), Switch(true)]);
        LiteralPrior prior = new(notes.Model.Words, notes.Model.Calibration, [], moved: []);
        Situation sound = new([1, 0, 0]);
        Situation jammed = new([0, 0, 0]);
        IEnumerable<Trial> MissedAgain(Situation at) => Enumerable.Repeat(new Trial(at, [], Hit: false) { IsRetry = true }, 20);
        var firstTries = Enumerable.Repeat(new Trial(sound, [], Hit: true), 20);

        Domain goal = new(prior, [.. firstTries, .. MissedAgain(sound), .. MissedAgain(jammed)]);

        Assert.InRange(goal.Chance(sound, []), 0.9, 1);
        Assert.InRange(goal.Chance(jammed, []), 0, 0.03);
    }

    [Fact]
    public void A_window_with_blurred_edges_promises_more_in_its_middle_than_near_them()
    {
        Notebook notes = new(5);
        for (var attempt = 0; attempt < 300; attempt++)
        {
            var x = notes.Any();
            notes.Add(Math.Abs(x + (0.2 * notes.Any())) < 0.5, notes.Look(x, notes.Any()));
        }

        Assert.InRange(notes.Model.Goal.Chance(new([0, 0]), []), 0.96, 1);
        Assert.InRange(notes.Model.Goal.Chance(new([0.45, 0]), []), 0.4, 0.85);
    }
}
