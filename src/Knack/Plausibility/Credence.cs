namespace Knack.Plausibility;

/// <summary>
/// Decides with hindsight which of a measure's numbers were true. It starts from the middle of the first ones, and takes in the
/// others from the nearest outwards. A true number can be read again, and an unfamiliar one also has to be borne out.
/// </summary>
/// <param name="sightings">The numbers, oldest first. There is at least one.</param>
/// <param name="blank">The measure's norm without any values.</param>
internal sealed class Credence(IReadOnlyList<Sighting> sightings, MeasureNorm blank)
{
    /// <summary>
    /// Unfamiliar starts are believed once they have come so many separate times, with ordinary ones in between. A change of unit
    /// comes once and stays, so it never is.
    /// </summary>
    private const int Recurrences = 3;

    /// <summary>A number is borne out by others on its side that are up to so many times nearer or further out.</summary>
    private const double GroupWidth = 10;

    /// <summary>A sensor that sent a code at this share of the starts would be of no use.</summary>
    private const double CommonShare = 0.25;

    private readonly Sighting[] sorted = [.. sightings.OrderBy(each => each.Value)];

    /// <summary>The stretch of the numbers that are believed.</summary>
    public Stretch Believed()
    {
        Stretch believed = Core();
        Stretch before;
        do
        {
            // The familiar numbers on both sides come first, since one on the far side may be what denies a glitch.
            before = believed;
            believed = WithFamiliar(believed);
            Stretch familiar = believed;
            believed = Grow(believed, [.. sorted.Where(each => each.Value > familiar.Max)]);
            believed = Grow(believed, [.. sorted.Where(each => each.Value < familiar.Min).Reverse()]);
        }
        while (believed != before);

        return believed;
    }

    /// <summary>A stretch with all the numbers that it accepts, taken in from the nearest outwards.</summary>
    private Stretch WithFamiliar(Stretch believed)
    {
        foreach (double value in sorted.Select(each => each.Value).OrderBy(believed.GapTo).ToList())
        {
            believed = (blank with { Values = believed }).Accepts(value) ? believed.With(value) : believed;
        }

        return believed;
    }

    /// <summary>The shortest stretch that holds most of the early numbers. Later ones cannot outvote those.</summary>
    private Stretch Core()
    {
        double[] early = [.. sorted.Where(each => each.IsEarly).Select(each => each.Value)];
        int most = early.Length / 2 + 1;
        return early.Zip(early.Skip(most - 1), (min, max) => new Stretch(min, max)).MinBy(stretch => stretch.Length);
    }

    /// <param name="believed">The stretch so far.</param>
    /// <param name="beyond">The numbers on one side of it, nearest first.</param>
    private Stretch Grow(Stretch believed, Sighting[] beyond)
    {
        for (int next = 0; next < beyond.Length;)
        {
            MeasureNorm norm = blank with { Values = believed };
            double value = beyond[next].Value;
            List<Sighting> same = [.. beyond.Skip(next).TakeWhile(each => each.Value == value)];
            if (norm.Accepts(value) || (IsMeasured(same, norm) && IsBorneOut(same, norm)))
            {
                believed = believed.With(value);
            }

            next += same.Count;
        }

        return believed;
    }

    /// <summary>Whether an unfamiliar number is neither a glitch, which the next reading denies, nor a code.</summary>
    private bool IsMeasured(List<Sighting> same, MeasureNorm norm)
    {
        int denied = same.Count(each => each.Look.Any(other => norm.IsContradicted(each.Value, other)));
        bool atStart = same.Exists(each => each.Occasion == Occasion.Start);
        bool isCode = same.Count > 1 && norm.TakesForCode(same[0].Value, atStart) && !IsCommon(same[0].Value);
        return 2 * denied < same.Count && !isCode;
    }

    /// <summary>An exact number at so many starts is where the part rests, as against a stop.</summary>
    private bool IsCommon(double value)
    {
        List<bool> atStarts = [.. sightings.Where(each => each.Occasion == Occasion.Start)
            .DistinctBy(each => each.Look)
            .Select(each => each.Value == value)];
        int separateTimes = atStarts.Prepend(false).Zip(atStarts).Count(pair => pair is (false, true));
        return separateTimes >= Recurrences && atStarts.Count(each => each) >= CommonShare * atStarts.Count;
    }

    private bool IsBorneOut(List<Sighting> same, MeasureNorm norm)
    {
        double value = same[0].Value;
        bool isNear = !norm.IsFar(value);
        bool isEarly = same.Exists(each => each.IsEarly && (isNear || ReadAgainDiffered(each)));
        bool isDeclaredPossible = isNear && norm.Measure.HasLimits;
        bool isTaught = same.Exists(each => each.Occasion == Occasion.Taught);
        if (isEarly || isDeclaredPossible || isTaught)
        {
            return true;
        }

        List<List<Sighting>> spells = EndedSpells(norm);
        List<List<Sighting>> own = spells.FindAll(spell => spell.Exists(each => each.Value == value));

        // Behaviours are meant to change things, so one effect is enough if the sensor was its usual self afterwards.
        bool IsEffect(List<Sighting> spell) =>
            (isNear || spell.Count > 1) && spell.TrueForAll(each => each.Occasion == Occasion.Effect);
        int recurrences = spells.Count(spell => spell.Exists(other => Supports(other, value, norm)));
        return own.Exists(IsEffect) || (own.Count > 0 && recurrences >= Recurrences);
    }

    private static bool ReadAgainDiffered(Sighting sighting) => sighting.Look.Any(other => other != sighting.Value);

    /// <summary>Whether another unfamiliar number is about as far out on the same side, and looks like a measurement.</summary>
    private static bool Supports(Sighting other, double value, MeasureNorm norm)
    {
        Stretch believed = norm.Values!.Value;
        bool isOnSameSide = (other.Value > believed.Max) == (value > believed.Max);
        double ratio = believed.GapTo(other.Value) / believed.GapTo(value);
        bool isAlike = isOnSameSide && ratio is >= 1 / GroupWidth and <= GroupWidth;
        bool wasConfirmed = other.Look.Count > 1 && !other.Look.Any(norm.Accepts);
        bool mayBeCode = norm.IsNoisy && other.Value != value && !ReadAgainDiffered(other);
        return isAlike && wasConfirmed && !mayBeCode;
    }

    /// <summary>The runs of unfamiliar numbers after which a believed one has come.</summary>
    private List<List<Sighting>> EndedSpells(MeasureNorm norm)
    {
        List<List<Sighting>> spells = [];
        List<Sighting> spell = [];
        foreach (Sighting sighting in sightings)
        {
            if (!norm.Accepts(sighting.Value))
            {
                spell.Add(sighting);
            }
            else if (spell.Count > 0 && norm.Values?.GapTo(sighting.Value) == 0)
            {
                spells.Add(spell);
                spell = [];
            }
        }

        return spells;
    }
}
