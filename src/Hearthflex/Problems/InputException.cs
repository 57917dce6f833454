namespace Hearthflex;

/// <summary>Input that cannot be used. The message names the thing, the cause and the remedy.</summary>
public class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
