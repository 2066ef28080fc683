namespace Knack.Learning.Guided.Model;

/// <summary>The probability densities of errors around zero.</summary>
internal static class Density
{
    public static double Normal(double error, double deviation)
    {
        double z = error / deviation;
        return Math.Exp(-z * z / 2) / (deviation * Math.Sqrt(Math.Tau));
    }

    /// <summary>Student's t with four degrees of freedom, for a deviation that is itself only roughly known.</summary>
    public static double Student(double error, double deviation)
    {
        double z = error / deviation;
        double spread = 1 + z * z / 4;
        return 0.375 / (deviation * spread * spread * Math.Sqrt(spread));
    }
}
