using Knack.Common;

namespace Knack.Robots.Rosbridge;

/// <summary>A pose from tf, or why there is none.</summary>
internal sealed record TransformAnswer(MeasuredPose? Pose, string? Lack = null);

/// <summary>
/// Finds where frames are now. A detector stops publishing a frame when it loses sight of the part, and tf would go on giving the
/// last place. So every link that is not static has to be stamped after the request, or the pose counts as not measured.
/// </summary>
internal sealed class TransformReader(BridgeSession session)
{
    /// <summary>A frame of which nothing new comes in this time is out of sight.</summary>
    private static readonly TimeSpan SuccessorTime = TimeSpan.FromSeconds(2);

    private readonly Dictionary<(string Topic, string Static), TransformTree> trees = [];

    /// <summary>The answer for each of a plan's poses.</summary>
    /// <param name="plan">The frames.</param>
    /// <param name="timeout">The request's time-out, of which a wait for a silent frame takes only a part.</param>
    /// <param name="cancellation">Gives the wait up.</param>
    public async Task<Dictionary<string, TransformAnswer>> ReadAsync(
        TransformPlan plan, TimeSpan timeout, CancellationToken cancellation)
    {
        bool isFirst = !trees.ContainsKey((plan.Topic.Name, plan.Static.Name));
        TransformTree tree = TreeOf(plan);
        try
        {
            Look look = new(plan, tree, tree.Count, await session.Clock.ReadAsync(cancellation));
            await session.Subscriptions.OpenAsync(plan.Static, cancellation);
            await session.Subscriptions.OpenAsync(plan.Topic, cancellation);
            await Task.Delay(plan.Topic.Settle, session.Socket.Timers, cancellation);

            // The publishers of a new subscription may take seconds to connect.
            TimeSpan silence = new[] { isFirst ? session.Patience : SuccessorTime, timeout / 3 }.Min();
            await session.Socket.InTimeAsync(tree.Until(() => look.HasChains), silence, cancellation);
            await CatchUpAsync(look, new[] { SuccessorTime, timeout / 3 }.Min(), cancellation);
            return plan.Frames.ToDictionary(each => each.Key, each => look.AnswerFor(each.Value));
        }
        finally
        {
            session.Subscriptions.Release(plan.Topic);
            session.Subscriptions.Release(plan.Static);
        }
    }

    private TransformTree TreeOf(TransformPlan plan)
    {
        if (!trees.TryGetValue((plan.Topic.Name, plan.Static.Name), out TransformTree? tree))
        {
            tree = trees[(plan.Topic.Name, plan.Static.Name)] = new();
            session.Socket.Listen(plan.Topic.Name, message => tree.Add(message, isStatic: false));
            session.Socket.Listen(plan.Static.Name, message => tree.Add(message, isStatic: true));
        }

        return tree;
    }

    /// <summary>Waits for as long as links that are too old keep advancing.</summary>
    private async Task CatchUpAsync(Look look, TimeSpan silence, CancellationToken cancellation)
    {
        double began = SteadyClock.Now;
        while (look.OldLinks() is [_, ..] old)
        {
            if (!await session.Socket.InTimeAsync(look.Tree.Until(() => look.HasAdvanced(old)), silence, cancellation))
            {
                return;
            }

            NoteOtherClocks(look, old);
            if (SteadyClock.Since(began) > session.Patience && look.Advanced(old) is [TransformLink late, ..])
            {
                throw Backlog.Fault(look.Plan.Topic, look.Asked.Of(late.Seconds), SteadyClock.Now - began);
            }
        }
    }

    private void NoteOtherClocks(Look look, List<TransformLink> old)
    {
        double patience = session.Patience.TotalSeconds;
        foreach (TransformLink link in look.Advanced(old).Where(link => look.AgeOf(link) > patience))
        {
            // The first that comes in a reading may be a replay, which only seems to advance on the one of an earlier reading.
            if (old.Exists(before => before.Child == link.Child && before.Number > look.Before))
            {
                look.OnOtherClock.Add(link.Child);
                session.LogOnce(
                    $"{link.Child} has its own clock",
                    $"The stamps of the {new FrameChoice(link.Child, link.Parent)} are over {patience} s behind ROS's time. "
                    + "They are taken to be by another clock, so nothing shows when a transform is late.");
            }
        }
    }

    /// <summary>One reading.</summary>
    /// <param name="Plan">The frames.</param>
    /// <param name="Tree">The transforms, which keep coming.</param>
    /// <param name="Before">The number of the last transform before the request.</param>
    /// <param name="Asked">The clocks at the request.</param>
    private sealed record Look(TransformPlan Plan, TransformTree Tree, long Before, Clocks Asked)
    {
        /// <summary>The frames whose stamps advance, but far behind every known clock.</summary>
        public HashSet<string> OnOtherClock { get; } = [];

        public bool HasChains => Plan.Frames.Values.All(frame => Tree.Between(frame, Plan.Parent) is not null);

        public double AgeOf(TransformLink link) => Asked.Of(link.Seconds).Seconds - link.Seconds;

        public List<TransformLink> OldLinks() =>
            [.. Plan.Frames.Values.SelectMany(frame => Tree.Between(frame, Plan.Parent)?.Links ?? []).Where(IsOld)];

        /// <summary>Those of some old links that now have another stamp, and are still old.</summary>
        public List<TransformLink> Advanced(List<TransformLink> old) =>
            OldLinks().FindAll(now => old.Exists(before => before.Child == now.Child && before.Seconds != now.Seconds));

        public bool HasAdvanced(List<TransformLink> old) =>
            !OldLinks().Select(link => (link.Child, link.Seconds)).SequenceEqual(old.Select(link => (link.Child, link.Seconds)));

        public TransformAnswer AnswerFor(string frame)
        {
            if (Tree.Between(frame, Plan.Parent) is not { } chain)
            {
                return new(null, Unconnected(frame));
            }

            if (chain.Links.FirstOrDefault(IsOld) is { } old)
            {
                return new(
                    null,
                    $"Nothing new of the {new FrameChoice(old.Child, old.Parent)} came on {Plan.Topic.Name}. If its stamps do "
                    + "not tell when it was measured, or it is published only once, add 'check-age: false'.");
            }

            return chain.Pose is { } pose ? new(pose) : new(null, $"A transform on the way to '{frame}' is no pose.");
        }

        /// <summary>A simulator's reset may set its clock back, so a link must also have come after the request.</summary>
        private bool IsOld(TransformLink link)
        {
            bool isLate = link.Seconds > 0 && AgeOf(link) > 0 && !OnOtherClock.Contains(link.Child);
            return Plan.Topic.ChecksAge && !link.IsStatic && (link.Number <= Before || isLate);
        }

        private string Unconnected(string frame)
        {
            List<string> known = Tree.Frames();
            string topics = $"{Plan.Topic.Name} or {Plan.Static.Name}";
            if (known.Count == 0)
            {
                return $"No transform has come on {topics}.";
            }

            return new[] { frame, Plan.Parent }.Except(known).FirstOrDefault() is { } unknown
                ? $"No frame '{unknown}' has come on {topics}. {LenientJson.Shorten(Spelling.Suggest(unknown, known), 300)}"
                : $"No chain of transforms connects '{frame}' with '{Plan.Parent}'.";
        }
    }
}
