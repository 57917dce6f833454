using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex;

/// <summary>Checks what a library user hands in. The tool's own input has been checked on import.</summary>
internal static class Arguments
{
    public static void Home(Home home)
    {
        ArgumentNullException.ThrowIfNull(home);
        ArgumentException.ThrowIfNullOrWhiteSpace(home.Id);
        ArgumentNullException.ThrowIfNull(home.QuietHours);
        if (home.RatedKw is not (null or (> 0 and < 1e6)))
        {
            throw new InputException($"Home '{home.Id}' has a RatedKw of {home.RatedKw}. Give a power above 0 kW, or null.");
        }

        if (home.MaxDropK is not (null or >= 0) || home.MaxBlock < Duration.Zero)
        {
            throw new InputException(
                $"Home '{home.Id}' has a MaxDropK or MaxBlock that is not 0 or more. Give such a limit, or null.");
        }
    }

    public static void Climate(Climate climate)
    {
        ArgumentNullException.ThrowIfNull(climate);
        foreach (var hour in climate.Hours)
        {
            if (hour.TemperatureC is < -90 or > 60)
            {
                throw new InputException(
                    $"The weather has a temperature of {hour.TemperatureC:0.#}. Give °C, and NaN for a missing value.");
            }
        }
    }

    public static void Log(Home home, ThermostatLog log)
    {
        ArgumentNullException.ThrowIfNull(log);
        ArgumentNullException.ThrowIfNull(log.IndoorC);
        Require.That(
            log.Home == home.Id, $"The log of home '{log.Home}' was given for home '{home.Id}'. Give each home its own.");
        Require.That(
            log.IndoorC.Count > 0 && log.Modes.Length == log.IndoorC.Count,
            $"The log of home '{home.Id}' has {log.IndoorC.Count} temperatures and {log.Modes.Length} modes. "
            + "Give some, and as many of each.");
        Require.That(
            !log.IndoorC.Values.ToArray().Any(indoorC => indoorC is < -30 or > 55),
            $"The log of home '{home.Id}' has indoor temperatures outside −30 to 55. Give °C, and NaN for a missing value.");
    }

    public static void Portfolio(IReadOnlyList<ModelledHome> homes, ForecastRequest request)
    {
        Request(request);
        Require.NoNulls(homes);
        Require.That(homes.Count > 0, "There are no homes. Give at least one.");
        HashSet<string> ids = [];
        HashSet<Climate> climates = [];
        foreach (var home in homes)
        {
            Home(home.Home);
            ArgumentNullException.ThrowIfNull(home.Model);
            ArgumentNullException.ThrowIfNull(home.Climate);
            var id = home.Home.Id;
            if (!ids.Add(id))
            {
                throw new InputException($"Home '{id}' is given twice. Give each home once.");
            }

            if (home.Model.Home != id)
            {
                throw new InputException(
                    $"The model of home '{home.Model.Home}' was given for home '{id}'. Give each home its own.");
            }

            if (home.Model.Zone != home.Climate.Zone.Id)
            {
                throw new InputException(
                    $"Home '{id}' was identified in the zone {home.Model.Zone}, but its climate is in {home.Climate.Zone.Id}. "
                    + "Use one zone for both.");
            }

            if (home.Model.Status == HomeStatus.Identified && climates.Add(home.Climate))
            {
                Climate(home.Climate);
                Require.That(
                    home.Climate.Covers(request.Window),
                    $"The weather of home '{id}' does not cover {request.Window}. "
                    + $"Give it a climate that does, made from a forecast if need be.");
            }
        }
    }

    private static void Request(ForecastRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(request.Obedience);
        Require.Window(request.Window);
        var minutes = request.Window.Duration.TotalMinutes;
        Require.That(
            minutes is >= 5 and <= 24 * 60,
            $"An event of {minutes} minutes is out of range. Give a window of 5 minutes to 24 hours.");
        Require.Defined(request.Model);
        Require.That(
            request.Model != ForecastModel.Portfolio,
            "The portfolio model needs a store of past events. Use the model Auto or Paper.");
    }
}
