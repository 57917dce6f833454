using System.Globalization;

namespace Hearthflex.Homes;

/// <summary>
/// How much discomfort a household accepts: the factor f of Müller and Jansen (2018), eq. 19, by which a
/// pause may exceed the thermostat's own.
/// </summary>
internal sealed record Flexibility
{
    public Flexibility(double factor)
    {
        if (!double.IsFinite(factor) || factor < 1)
        {
            throw new InputException($"Flexibility {factor} is out of range. Give low, medium, high or a number of 1 or more.");
        }

        Factor = factor;
    }

    public static Flexibility Low { get; } = new(2);

    public static Flexibility Medium { get; } = new(4);

    public static Flexibility High { get; } = new(6);

    public double Factor { get; }

    /// <summary>How far rooms may drift beyond their usual range.</summary>
    public double DriftK => Factor / 2;

    public static Flexibility Parse(string text) => text.Trim().ToLowerInvariant() switch
    {
        "low" => Low,
        "medium" => Medium,
        "high" => High,
        var number when double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) => new(factor),
        _ => throw new InputException($"Flexibility '{text}' is not known. Give low, medium, high or a number of 1 or more."),
    };
}
