namespace Knack.Plausibility;

/// <summary>
/// Decides with hindsight which of a measure's numbers were true. It starts from the middle of the first ones, and takes in the
/// others from the nearest outwards. A true number can be read again, and a far one also has to be borne out.
/// </summary>
/// <param name="sightings">The numbers, oldest first. There is at least one.</param>
/// <param name="blank">The measure's norm without any values.</param>
internal sealed class Credence(IReadOnlyList<Sighting> sightings, MeasureNorm blank)
{
    /// <summary>
    /// Far starts are believed once they have come so many separate times, with ordinary ones in between. A change of unit
    /// comes once and stays, so it never is.
    /// </summary>
    private const int Recurrences = 3;

    /// <summary>Far numbers are judged together with those up to so many times as far out.</summary>
    private const double GroupWidth = 10;

    private readonly Sighting[] sorted = [.. sightings.OrderBy(each => each.Value)];

    /// <summary>The stretch of the numbers that are believed.</summary>
    public Stretch Believed()
    {
        Stretch believed = Core();
        Stretch before;
        do
        {
            before = believed;
            believed = Grow(believed, [.. sorted.Where(each => each.Value > before.Max)]);
            believed = Grow(believed, [.. sorted.Where(each => each.Value < before.Min).Reverse()]);
        }
        while (believed != before);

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
            bool isFar = norm.IsFar(value);
            double farthest = (isFar ? GroupWidth : 1) * believed.GapTo(value);
            List<Sighting> group = [.. beyond.Skip(next).TakeWhile(each => believed.GapTo(each.Value) <= farthest)];
            List<Sighting> witnesses = group.FindAll(each => !IsContradicted(each, norm));

            bool isRepeatable = norm.Accepts(value) || 2 * witnesses.Count > group.Count;
            bool isBelieved = isRepeatable && (!isFar || IsBorneOut(witnesses, norm));
            if (isBelieved && isFar)
            {
                return believed.With(witnesses[0].Value);
            }

            believed = isBelieved ? believed.With(value) : believed;
            next += group.Count;
        }

        return believed;
    }

    private static bool IsContradicted(Sighting sighting, MeasureNorm norm) =>
        sighting.Look.Any(other => norm.IsContradicted(sighting.Value, other));

    private bool IsBorneOut(List<Sighting> witnesses, MeasureNorm norm)
    {
        // A noisy sensor that gives the very same far number each time is sending a code, such as its largest value.
        bool varies = witnesses.Exists(each => each.Value != witnesses[0].Value);
        if (!varies && norm.IsNoisy && !norm.Measure.HasLimits)
        {
            return false;
        }

        if (witnesses.Exists(each => each.Occasion == Occasion.Taught || (each.IsEarly && varies)))
        {
            return true;
        }

        // Behaviours are meant to change things, so one effect is enough if the sensor was its usual self afterwards.
        List<List<Sighting>> spells = EndedSpells(norm).FindAll(spell => spell.Intersect(witnesses).Any());
        return spells.Count >= Recurrences || spells.Exists(IsConfirmedEffect);
    }

    private static bool IsConfirmedEffect(List<Sighting> spell) =>
        spell.Count > 1 && spell.TrueForAll(each => each.Occasion == Occasion.Effect);

    /// <summary>The runs of unfamiliar numbers after which a familiar one has come.</summary>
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
            else if (spell.Count > 0)
            {
                spells.Add(spell);
                spell = [];
            }
        }

        return spells;
    }
}
