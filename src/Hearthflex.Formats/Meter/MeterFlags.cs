using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

internal enum Quality
{
    Actual,
    Estimated,
    Missing,
}

/// <summary>Reads what a table says of its values' quality.</summary>
internal sealed class MeterFlags(Table table)
{
    private readonly Dictionary<string, Quality> _known = [];
    private readonly int _plain = table.Find("estimated");

    /// <summary>Flags whose values were kept as measured for want of knowing better.</summary>
    public List<string> Unknown { get; } = [];

    public Quality Read(int column)
    {
        var text = table[column];
        if (!_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var quality))
        {
            var words = Words.Fold(text.ToString());
            _known[text.ToString()] = quality = Words.Missing().IsMatch(words) ? Quality.Missing
                : Words.Estimated().IsMatch(words) ? Quality.Estimated
                : Words.Actual().IsMatch(words) ? Quality.Actual
                : Otherwise(column);
        }

        return quality;
    }

    private Quality Otherwise(int column)
    {
        if (column == _plain)
        {
            return table.Flag(column) == true ? Quality.Estimated : Quality.Actual;
        }

        if (Words.Estimated().IsMatch(Words.Fold(table.Header[column]))
            && table.Text(column)?.ToLowerInvariant() is "1" or "true" or "yes" or "y")
        {
            return Quality.Estimated;
        }

        Unknown.Add(table[column].ToString());
        return Quality.Actual;
    }
}
