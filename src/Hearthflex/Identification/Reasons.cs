using Hearthflex.Homes;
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

    public static (HomeStatus Status, string Reason) NothingFound(Home home, GrossLoad load)
    {
        if (!load.HasColdDays)
        {
            return (HomeStatus.InsufficientData,
                "No cooling shows, and there are too few cold days for heating to show. Import winter readings.");
        }

        return load.Signature.Heating is { KwPerKError: > 0.04, Evidence: > 1 }
            ? (HomeStatus.InsufficientData,
                "The load varies too much, or the weather too little, to tell heating from the rest. Import more weeks.")
            : (HomeStatus.NoFlexibleLoad,
                "The load does not follow the outdoor temperature, so there is no sign of electric heating or cooling."
                + (load.Standby.Covers == MeterCovers.Appliance && home.MeterCovers is null
                    ? " No household shows either: if this is a heater's own meter, set meter_covers to appliance."
                    : ""));
    }

    public static string Found(Home home, GrossLoad load, SeasonFit? heating, SeasonFit? cooling)
    {
        var source = load.Standby.OtherKw is null ? "inferred from the weather" : "read from the meter";
        string How(string what, SeasonFit? fit) => fit switch
        {
            null => "",
            { Cycling: not null } => $"{what} that switches on and off, measured from its runs. ",
            { Model.Control: Control.HeatingCurve } when load.Data.StepsPerHour == 1 =>
                $"{what} that modulates, as far as hourly readings tell, {source}. ",
            { Model.Control: Control.HeatingCurve } => $"{what} that modulates, {source}. ",
            _ when load.Data.StepsPerHour == 1 => $"{what} {source}; hourly readings do not show its runs. ",
            _ => $"{what} {source}; it modulates or its runs are hidden. ",
        };

        var meter = load switch
        {
            _ when home.MeterCovers == MeterCovers.Appliance => "The meter covers only the appliance, as stated.",
            { Standby.Covers: MeterCovers.Appliance } =>
                "The meter seems to cover only the appliance; if not, set meter_covers to home.",
            { Standby.OtherKw: not null } => "The rest of the meter's load is constant.",
            { HasSolarRoof: true } => "Allows for a solar roof.",
            _ => "",
        };
        return (How("Heating", heating) + How("Cooling", cooling) + meter).TrimEnd();
    }
}
