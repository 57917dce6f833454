namespace Hearthflex;

/// <summary>Input that cannot be used. The message names the thing, the cause and the remedy.</summary>
internal class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Input that names a home or an event that is not there.</summary>
internal sealed class NotFoundException(string message) : InputException(message);
