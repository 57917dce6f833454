using System.Runtime.CompilerServices;

namespace Hearthflex;

/// <summary>Refuses input that cannot be used.</summary>
internal static class Require
{
    public static void That(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }

    public static void That(bool holds, Problem problem)
    {
        if (!holds)
        {
            throw new InputException(problem);
        }
    }

    public static void NoNulls<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(items, name);
        if (items.Any(item => item is null))
        {
            throw new ArgumentNullException(name, $"One of the {name} is null.");
        }
    }

    public static void Defined<T>(T value)
        where T : struct, Enum =>
        That(Enum.IsDefined(value), $"{value} is no {typeof(T).Name}. Give one of {string.Join(", ", Enum.GetNames<T>())}.");

    public static void Window(Interval window) => That(
        window.HasStart && window.HasEnd && window.Duration > Duration.Zero,
        $"The window {window} is open or empty. Give a start and a later end.");
}
