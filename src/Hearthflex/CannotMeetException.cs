namespace Hearthflex;

/// <summary>A valid request that the portfolio cannot meet. The message says what it can do instead.</summary>
internal sealed class CannotMeetException(string message) : Exception(message);
