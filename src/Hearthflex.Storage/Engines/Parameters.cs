using System.Data.Common;

namespace Hearthflex.Storage.Engines;

/// <summary>Values in the form in which both databases keep them.</summary>
internal static class Parameters
{
    public static object Stored(object? value) => value switch
    {
        null or float.NaN or double.NaN => DBNull.Value,
        Instant time => time.ToUnixTimeSeconds(),
        Enum name => name.ToString(),
        float number => (double)number,
        int number => (long)number,
        string text when text.Contains('\0') => throw new InputException(
            $"The text '{text[..Math.Min(text.IndexOf('\0'), 40)]}…' holds a NUL character, which cannot be stored. Remove it."),
        _ => value,
    };

    public static string Names(int count) => string.Join(", ", Enumerable.Range(0, count).Select(i => $"@{i}"));

    public static void Bind(DbCommand command, object?[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (i == command.Parameters.Count)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@{i}";
                command.Parameters.Add(parameter);
            }

            command.Parameters[i].Value = Stored(values[i]);
        }
    }
}
