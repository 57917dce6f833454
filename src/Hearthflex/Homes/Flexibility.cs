using System.Globalization;

namespace Hearthflex.Homes;

/// <summary>
/// How much discomfort a household accepts: the factor f of Müller and Jansen (2018), eq. 19, by which a
/// pause may exceed the thermostat's own.
/// </summary>
public sealed record Flexibility
{
    /// <summary>A level of its own.</summary>
    /// <param name="factor">1 or more; twice the drift in kelvin.</param>
    public Flexibility(double factor)
    {
        if (!double.IsFinite(factor) || factor < 1)
        {
            throw new InputException($"Flexibility {factor} is out of range. Give low, medium, high or a number of 1 or more.");
        }

        Factor = factor;
    }

    /// <summary>Rooms may drift by 1 K.</summary>
    public static Flexibility Low { get; } = new(2);

    /// <summary>Rooms may drift by 2 K. This is the default.</summary>
    public static Flexibility Medium { get; } = new(4);

    /// <summary>Rooms may drift by 3 K.</summary>
    public static Flexibility High { get; } = new(6);

    /// <summary>The factor f, which has no unit.</summary>
    public double Factor { get; }

    /// <summary>How far rooms may drift beyond their usual range, in kelvin.</summary>
    public double DriftK => Factor / 2;

    internal static Flexibility Parse(string text) => text.Trim().ToLowerInvariant() switch
    {
        "low" => Low,
        "medium" => Medium,
        "high" => High,
        var number when double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) => new(factor),
        _ => throw new InputException($"Flexibility '{text}' is not known. Give low, medium, high or a number of 1 or more."),
    };
}
