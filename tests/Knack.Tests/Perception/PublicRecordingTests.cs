using System.Collections.Concurrent;

namespace Knack.Tests.Perception;

public sealed class PublicRecordingTests
{
    private static readonly string[] Sets =
    [
        "kuka-book-slide", "kuka-book-poke", "kuka-book-press", "uci-robot-failures-lp1", "uci-robot-failures-lp2",
        "uci-robot-failures-lp4", "aibo-surface-1", "icub-grasp",
    ];

    private static readonly ConcurrentDictionary<string, IReadOnlyList<LabelledRecording>> Loaded = [];

    [Fact]
    public void The_default_reads_at_least_86_percent_of_the_test_recordings_and_doubts_hardly_any()
    {
        var classifiers = Sets.ToDictionary(set => set, set => Recipes.Default.Train(Load(set, "train")));

        Assert.InRange(Sets.Average(set => classifiers[set].AccuracyOn(Load(set, "test"))), 0.86, 1);
        Assert.All(Sets, set => Assert.InRange(
            Load(set, "test").Average(each => classifiers[set].Classify(each.Recording).Familiar ? 1.0 : 0), 0.97, 1));
    }

    [Fact]
    public void From_three_recordings_a_state_it_reads_at_least_80_percent()
    {
        var random = new SeededRandom(1);
        double Draw(string set) => Recipes.Default
            .Train([.. Load(set, "train").GroupBy(each => each.State)
                .SelectMany(state => state.OrderBy(_ => random.Next()).Take(3))])
            .AccuracyOn(Load(set, "test"));

        Assert.InRange(Sets.Average(set => Enumerable.Range(0, 5).Average(_ => Draw(set))), 0.8, 1);
    }

    [Fact]
    public void The_papers_recipe_scores_as_it_does_with_scikit_learn() =>
        Assert.Equal(0.78, Sets.Average(set => new PaperRecipe().Train(Load(set, "train")).AccuracyOn(Load(set, "test"))),
            tolerance: 0.02);

    [Fact]
    public void The_first_moments_of_the_real_slides_give_the_state_away()
    {
        var slides = Load("kuka-book-slide", "train");

        var warnings = RecordingWarnings.Find(Recipes.Default, slides, CrossValidation.Run(Recipes.Default, slides));

        Assert.StartsWith("The first moments", Assert.Single(warnings));
    }

    [Fact]
    public void The_forces_of_a_real_poke_are_unfamiliar_to_a_classifier_of_slides()
    {
        var classifier = Recipes.Selecting(Recipes.Default, ["cart_force_x", "cart_force_y", "cart_force_z"])
            .Train(Load("kuka-book-slide", "train"));

        Assert.All(Load("kuka-book-poke", "test"), each => Assert.False(classifier.Classify(each.Recording).Familiar));
    }

    [Fact]
    public void The_authors_own_layout_gives_the_recordings_of_the_converted_set()
    {
        var converted = Load("kuka-book-slide", "train").ToDictionary(each => Fingerprint.Of(each.Recording));

        var original = RecordingFolder.Read(Outside.Data("kukadu-sample"));

        Assert.Equal(12, original.Count);
        Assert.All(original, each =>
        {
            var twin = converted[Fingerprint.Of(each.Recording)];
            Assert.Equal(twin.State, $"class_{each.State}");
            Assert.Equal(twin.Recording.Channels, each.Recording.Channels);
            Assert.Equal(twin.Recording.Time, each.Recording.Time);
        });
    }

    private static IReadOnlyList<LabelledRecording> Load(string set, string part) =>
        Loaded.GetOrAdd(Outside.Data("recordings", set, part), RecordingFolder.Read);
}
