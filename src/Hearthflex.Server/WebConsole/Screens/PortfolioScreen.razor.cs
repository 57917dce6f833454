using Hearthflex.Forecasting;
using Hearthflex.Server.Access;
using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Overview;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class PortfolioScreen
{
    private static readonly int[] LengthsMinutes = [15, 30, 60, 120];

    // A household that opens the bare address should not meet a refusal.
    internal static void Map(RouteGroupBuilder pages) => pages.MapGet("/", Show).Needs(Role.Household);

    private static async Task<IResult> Show(
        Visit visit, Store store, Rosters rosters, SlowWork slow, LoadedPortfolio loaded, WeatherFeed weather, DispatchLoop dispatch,
        IDevices devices)
    {
        if (visit.Key.Role == Role.Household)
        {
            return Results.Redirect("/my");
        }

        if (!store.Homes.Any())
        {
            return visit.CanOperate ? Results.Redirect("/import") : visit.Page("Portfolio", NoHomes());
        }

        var minutes = (int)(visit.Fields.Number("minutes", "The length") ?? 60);
        var temperatureC = visit.Fields.Number("temperature", "The temperature");
        if (!LengthsMinutes.Contains(minutes) || temperatureC is < -60 or > 60)
        {
            throw new InputException("Choose a length from the list, and a temperature from −60 to 60 °C or none.");
        }

        var start = LoadForecast.Soonest(visit.Now);
        LoadForecast Horizon()
        {
            var obedience = StoredCalibration.Obedience(store);
            return LoadForecast.Of(
                start, Duration.FromMinutes(minutes),
                window => loaded.Forecast(new ForecastRequest(window) { Obedience = obedience }, temperatureC, null));
        }

        var gettingRoster = rosters.Get();
        var gettingForecast = slow.Get((minutes, temperatureC), (loaded.Changes, start), Horizon);
        string?[] alarms =
        [
            dispatch.IsWorking ? null : "The dispatcher cannot use the store, so no new command starts. See the server's log.",
            devices.IsConnected ? null : "The MQTT broker cannot be reached, so no command gets to a device. See the server's log.",
            dispatch.Unreleased is not { Count: > 0 } unreleased ? null
                : $"The devices of {Import.Some([.. unreleased])} have not confirmed their release, and may still block the heating. "
                    + "They are told again and again. If this lasts, have them checked.",
            weather.StaleWarning is { } stale ? visit.Wording.Say(stale) : null,
        ];
        var events = store.Events.Headings();
        var problems = store.Problems.CountByKind();
        var roster = await gettingRoster;
        var horizon = await gettingForecast;
        return visit.Page(
            "Portfolio", Of(visit, minutes, [.. alarms.OfType<string>()], horizon, roster.Value, problems, events),
            roster.IsCurrent && horizon.IsCurrent ? 10 : 1);
    }
}
