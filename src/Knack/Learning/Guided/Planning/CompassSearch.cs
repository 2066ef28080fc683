using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Planning;

/// <summary>One number that a search may set, which stays within its range and on the steps of its parameter.</summary>
internal sealed record Slot(double[] Values, int Index, double Min, double Max, Dial? Dial = null)
{
    public double Value
    {
        get => Values[Index];
        set => Values[Index] = Dial?.Snap(Math.Clamp(value, Min, Max)) ?? Math.Clamp(value, Min, Max);
    }
}

/// <summary>
/// Minimises a loss without derivatives, so that it may jump or have several dips. It takes the best of some guesses, steps along
/// one slot at a time, and halves the step when that no longer helps.
/// </summary>
/// <param name="slots">The numbers to set. They keep their values unless others are better.</param>
/// <param name="loss">Gives the loss at their present values.</param>
internal sealed class CompassSearch(Slot[] slots, Func<double> loss)
{
    private const int GuessesPerSlot = 8;

    /// <summary>The first and the last step, as shares of a slot's range.</summary>
    private const double FirstStep = 0.08, LastStep = 0.002;

    /// <summary>A sweep that lowers the loss by no more than this has not helped.</summary>
    private const double LeastGain = 0.002;

    private double least = loss();

    /// <returns>The loss at the values that the slots are left with.</returns>
    public double Minimise(Random random)
    {
        Guess(random);
        double step = FirstStep;
        while (step >= LastStep && slots.Length > 0)
        {
            double before = least;
            foreach (Slot slot in slots)
            {
                if (!Move(slot, step))
                {
                    Move(slot, -step);
                }
            }

            bool hasGained = least < before - LeastGain;
            step = hasGained ? step : step / 2;
        }

        return least;
    }

    private bool Move(Slot slot, double share)
    {
        double kept = slot.Value;
        slot.Value = kept + share * (slot.Max - slot.Min);
        bool isBetter = slot.Value != kept && Improves();
        slot.Value = isBetter ? slot.Value : kept;
        return isBetter;
    }

    private void Guess(Random random)
    {
        double[] best = Array.ConvertAll(slots, slot => slot.Value);
        int guesses = GuessesPerSlot * slots.Length;
        for (int guess = 0; guess < guesses; guess++)
        {
            // The first slot is swept evenly, since it is mostly the only one.
            for (int place = 0; place < slots.Length; place++)
            {
                double share = place == 0 ? (guess + 0.5) / guesses : random.NextDouble();
                slots[place].Value = double.Lerp(slots[place].Min, slots[place].Max, share);
            }

            best = Improves() ? Array.ConvertAll(slots, slot => slot.Value) : best;
        }

        for (int place = 0; place < slots.Length; place++)
        {
            slots[place].Value = best[place];
        }
    }

    private bool Improves()
    {
        double now = loss();
        bool isLess = now < least;
        least = isLess ? now : least;
        return isLess;
    }
}
