namespace Knack.Policies;

/// <summary>The fixed wording that the printer writes and the parser reads.</summary>
internal static class RuleWording
{
    public const string NoRule = "There is no rule";
    public const string Decline = "no way is known, so stop";
    public const string Stop = "stop";
    public const string InPlaceOf = "in place of:";
    public const string LookAgain = "look again";
    public const string Blind = "or with no reading left:";
    public const string AnyReading = "has been read";
    public const string NoState = "no state";
    public const string AnyNumber = "any number";
    public const string LastMove = "the last move was";
    public const string NoMoveYet = "nothing has been moved yet";
    public const string Voted = "is repeated until one state leads by";
    public const string Averaged = "is read";
    public const string Once = "After looking again,";
    public const string Tries = "After a miss it starts over, for up to";
    public const string TriesBlind = "With no reading left it only tries again";
    public const string OneTry = "A miss ends the run";
    public const string Readings = "It takes at most";
}
