using Knack.Common;
using Knack.Plausibility;

namespace Knack.Learning.Guided.Model;

/// <summary>What the basic behaviour and its undoing do to one variable, as far as the next rollouts' first looks show.</summary>
internal enum Leaving
{
    Unknown,

    /// <summary>It stays as it was before the try.</summary>
    Kept,

    /// <summary>It ends at one value, whatever it was.</summary>
    Set,

    /// <summary>It ends anywhere among the starts, as after a reset.</summary>
    Scattered,
}

/// <summary>Learns what a try and the undoing behaviour leave behind.</summary>
internal sealed class Aftermath(WorldModel model)
{
    /// <summary>Only so many of the latest tries are looked at, and fewer than the least say nothing.</summary>
    private const int Latest = 24, Fewest = 4;

    /// <summary>A pattern has to hold for this share of them, which allows for faults and misreadings.</summary>
    private const double Mostly = 0.75;

    /// <param name="v">The variable.</param>
    /// <param name="hit">The verdict of the tries to look at, or null for all.</param>
    /// <returns>The pattern, and for <see cref="Leaving.Set"/> the value.</returns>
    public (Leaving Leaving, double Value) Of(int v, bool? hit)
    {
        List<(double Before, double After)> pairs = [.. model.Scenes.Leftovers
            .Where(each => each.Try is { } trial && (hit is null || trial.Hit == hit))
            .Select(each => (Before: model.Complete(each.Try!.At).Values[v], After: each.Found.Values[v]))
            .Where(pair => double.IsFinite(pair.After))
            .TakeLast(Latest)];
        if (pairs.Count < Fewest)
        {
            return (Leaving.Unknown, double.NaN);
        }

        List<double> afters = pairs.ConvertAll(pair => pair.After);
        double commonest = afters.MaxBy(value => afters.Count(other => AreAlike(v, value, other)));

        // What nothing moves stays the same for a whole stint, and is not set by that.
        bool isConstant = afters.Count(value => AreAlike(v, value, commonest)) >= Mostly * pairs.Count;
        if (isConstant && (model.IsMoved(v) || !StaysAsItWas(v, pairs)))
        {
            return (Leaving.Set, commonest);
        }

        if (StaysAsItWas(v, pairs))
        {
            return (Leaving.Kept, double.NaN);
        }

        return (Leaps(v, afters) && CoverStarts(v, afters) ? Leaving.Scattered : Leaving.Unknown, double.NaN);
    }

    /// <summary>Whether two values of a variable differ by no more than a reading does from itself.</summary>
    public bool AreAlike(int v, double one, double other)
    {
        if (v < model.Words.Named.Length)
        {
            return one == other;
        }

        double gap = Math.Abs(model.Calibration.Scales[v].Wrap(one - other));
        return gap <= (model.RealStarts.SpreadOf(v)?.Stillness ?? Settings.Deviations * model.Calibration.NoiseOfChange(v));
    }

    private bool StaysAsItWas(int v, List<(double Before, double After)> pairs)
    {
        List<(double Before, double After)> known = pairs.FindAll(pair => double.IsFinite(pair.Before));
        return known.Count >= Fewest && known.Count(pair => AreAlike(v, pair.Before, pair.After)) >= Mostly * known.Count;
    }

    /// <summary>A number that creeps over the starts in the course of many rollouts is not drawn afresh in each.</summary>
    private bool Leaps(int v, List<double> afters)
    {
        int leaps = afters.Zip(afters.Skip(1)).Count(pair => !AreAlike(v, pair.First, pair.Second));

        // Even a fair draw among two states leaps only half of the time.
        double byChance = v < model.Words.Named.Length ? 0.5 : Mostly;
        return leaps > Mostly * byChance * afters.Count;
    }

    private bool CoverStarts(int v, List<double> afters)
    {
        if (v < model.Words.Named.Length)
        {
            return model.RealStarts.StatesOf(v).All(state => afters.Contains(state));
        }

        if (model.RealStarts.SpreadOf(v) is not { } spread)
        {
            return false;
        }

        // Of a range that they fill evenly, n values span (n − 1) / (n + 1) on average.
        double? period = model.Calibration.Scales[v].Period;
        double[] places = [.. afters.Select(value => Period.Wrap(value - spread.Known.Middle, period) + spread.Known.Middle)];
        Stretch spanned = new(Math.Max(places.Min(), spread.Known.Min), Math.Min(places.Max(), spread.Known.Max));
        return spanned.Length >= Mostly * spread.Known.Length * (afters.Count - 1) / (afters.Count + 1);
    }
}
