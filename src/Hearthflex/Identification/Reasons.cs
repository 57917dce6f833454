using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>The plain words that <see cref="AutoMethod"/> gives for its verdicts. Homes alike get the same words.</summary>
internal static class Reasons
{
    public static string TooFewDays(TimeSeries kw, Observations data, int days, int needed)
    {
        var readDays = kw.Values.ToArray().Count(float.IsFinite) * kw.Step.TotalDays;
        if (readDays < needed || days > 0)
        {
            return $"Fewer than {needed} days have both usable readings and weather. Import more of them.";
        }

        return data.Hours.Count(hour => hour.IsKnown) < 24 * needed
            ? "The weather does not cover the readings. Import weather for the same days."
            : "The meter shows the same value for days on end, or too little of each day. Check the meter and its export.";
    }

    public static (HomeStatus Status, string Reason) NothingFound(GrossLoad load)
    {
        if (load.Data.DayFeltC.Count(feltC => feltC < 12) < 5)
        {
            return (HomeStatus.InsufficientData,
                "No cooling shows, and there are too few cold days for heating to show. Import winter readings.");
        }

        return load.Signature.Heating is { KwPerKError: > 0.04, Evidence: > 1 }
            ? (HomeStatus.InsufficientData,
                "The load varies too much, or the weather too little, to tell heating from the rest. Import more weeks.")
            : (HomeStatus.NoFlexibleLoad,
                "The load does not follow the outdoor temperature, so there is no sign of electric heating or cooling.");
    }

    public static string Found(GrossLoad load, SeasonFit? heating, SeasonFit? cooling)
    {
        string How(string what, SeasonFit? fit) => fit switch
        {
            null => "",
            { Cycling: not null } => $"{what} that switches on and off, measured from its runs. ",
            _ when load.Data.StepsPerHour == 1 => $"{what} inferred from the weather, as hourly readings do not show its runs. ",
            _ => $"{what} inferred from the weather, as it modulates or its runs are hidden. ",
        };

        return (How("Heating", heating) + How("Cooling", cooling) + (load.HasSolarRoof ? "Allows for a solar roof." : ""))
            .TrimEnd();
    }
}
