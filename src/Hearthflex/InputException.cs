namespace Hearthflex;

/// <summary>Input that cannot be used. The message names the thing, the cause and the remedy.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
