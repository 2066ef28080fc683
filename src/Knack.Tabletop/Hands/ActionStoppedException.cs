namespace Knack.Tabletop;

/// <summary>Ends an action early. The robot then withdraws its hands and gives the message as the reason.</summary>
internal sealed class ActionStoppedException(string reason) : Exception(reason);
