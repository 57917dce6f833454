using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Hearthflex;

/// <summary>
/// An error or a warning, which a front end's <see cref="Wording"/> turns into text. Write it as an interpolated string:
/// <c>$"There is no weather for {start}. Give {Input.Temperature}."</c>. Instants, inputs, remedies and other
/// problems in the holes
/// stay values. A format is a value to give: <c>{Input.Stamp:start}</c>.
/// </summary>
/// <remarks>
/// C# makes a plain string of <c>$"…" + "…"</c> and of <c>a ? $"…" : $"…"</c>. So put $ before every piece, and cast one branch.
/// </remarks>
[InterpolatedStringHandler]
[JsonConverter(typeof(ProblemJson))]
internal sealed class Problem : IEquatable<Problem>
{
    private readonly List<object> _parts;

    public Problem(int literalLength, int formattedCount) => _parts = new(literalLength == 0 ? 1 : formattedCount + 1);

    public Problem(ProblemCode? code, IEnumerable<object> parts)
    {
        Code = code;
        _parts = [.. parts];
    }

    /// <summary>Its own, or else that of the first problem inside it that has one.</summary>
    public ProblemCode? Code { get; private set; }

    /// <summary>Each is a string, an <see cref="Instant"/> or a <see cref="Term"/>.</summary>
    public IReadOnlyList<object> Parts => _parts;

    public static implicit operator Problem(string text) => new(null, [text]);

    public static Problem Of(Exception fault) => fault is IHasProblem known ? known.Problem : fault.Message;

    public static Problem Join(string separator, IEnumerable<Problem> problems) =>
        problems.Aggregate((first, next) => $"{first}{separator}{next}");

    public Problem As(ProblemCode code) => new(code, _parts);

    /// <summary>For a file that the user knows by another name than its path.</summary>
    public Problem Renamed(string path, string name) =>
        new(Code, _parts.Select(part => part is string text ? text.Replace(path, name, StringComparison.Ordinal) : part));

    public void AppendLiteral(string text)
    {
        if (_parts is [.., string before])
        {
            _parts[^1] = before + text;
        }
        else
        {
            _parts.Add(text);
        }
    }

    public void AppendFormatted<T>(T value, string? format = null)
    {
        switch (value)
        {
            case Input or Remedy:
                _parts.Add(new Term((Enum)(object)value, format));
                break;
            case Term:
            case Instant when format is null:
                _parts.Add(value);
                break;
            case Interval { HasStart: true, HasEnd: true } span:
                _parts.AddRange(span.Start, "/", span.End);
                break;
            case Problem inner:
                Code ??= inner.Code;
                inner._parts.ForEach(part => AppendFormatted(part));
                break;
            case IFormattable formattable:
                AppendLiteral(formattable.ToString(format, CultureInfo.InvariantCulture));
                break;
            default:
                AppendLiteral(value?.ToString() ?? "");
                break;
        }
    }

    public bool Equals(Problem? other) => other is not null && Code == other.Code && _parts.SequenceEqual(other._parts);

    public override bool Equals(object? obj) => Equals(obj as Problem);

    public override int GetHashCode() => _parts.Aggregate(0, HashCode.Combine);

    public override string ToString() => Wording.Plain.Say(this);
}

/// <param name="Name">An <see cref="Input"/> or a <see cref="Remedy"/>.</param>
/// <param name="Value">What to give the input, or the method that the remedy is to use.</param>
internal sealed record Term(Enum Name, string? Value = null);

internal interface IHasProblem
{
    Problem Problem { get; }
}
