namespace Knack.Robots;

/// <summary>What one call of a robot showed.</summary>
internal sealed record Finding(string Call, FindingResult Result, string Detail)
{
    public static Finding Ok(string call, string detail) => new(call, FindingResult.Ok, detail);

    public static Finding Note(string call, string detail) => new(call, FindingResult.Note, detail);

    public static Finding Problem(string call, string detail) => new(call, FindingResult.Problem, detail);

    public override string ToString() => $"{Call}: {Detail}";
}

internal enum FindingResult
{
    Ok,

    /// <summary>Worth knowing, or not tried, but no obstacle to play.</summary>
    Note,
    Problem,
}
