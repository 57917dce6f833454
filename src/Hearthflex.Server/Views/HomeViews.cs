using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;
using NodaTime.Text;

namespace Hearthflex.Server.Views;

/// <param name="From">Local time, as 22:00.</param>
internal sealed record QuietPeriod(string From, string Until)
{
    private static readonly LocalTimePattern Pattern = LocalTimePattern.CreateWithInvariantCulture("HH:mm");

    public static QuietPeriod Of(QuietHours hours) => new(Pattern.Format(hours.From), Pattern.Format(hours.Until));

    public QuietHours Parse() => Pattern.Parse(From) is { Success: true } from && Pattern.Parse(Until) is { Success: true } until
        ? new(from.Value, until.Value)
        : throw new InputException("Quiet hours need a from and an until such as 22:00 and 06:00.");
}

/// <param name="Flexibility">The factor f, from 1 to 6: 2 is low, 4 medium and 6 high.</param>
internal sealed record Preferences(double? Flexibility = null, IReadOnlyList<QuietPeriod>? QuietHours = null)
{
    public Home ApplyTo(Home home) => home with
    {
        Flexibility = Flexibility switch
        {
            // A higher level that the contract gave may be sent back unchanged.
            var same when same is null || same == home.Flexibility?.Factor => home.Flexibility,
            { } factor when factor >= 1 && factor <= Homes.Flexibility.High.Factor => new Flexibility(factor),
            _ => throw new InputException($"flexibility is {Flexibility}. Give 1 to 6: 2 is low, 4 medium and 6 high."),
        },
        QuietHours = QuietHours switch
        {
            null => home.QuietHours,
            { Count: <= 24 } when !QuietHours.Contains(null) => [.. QuietHours.Select(period => period.Parse())],
            _ => throw new InputException("Give at most 24 quiet periods, none of them null."),
        },
    };
}

/// <summary>
/// What is left out goes back to its default. Opt-out, enrolment, device and the household's preferences have their own routes.
/// </summary>
internal sealed record HomeDetails(
    IReadOnlyList<string>? Groups = null,
    string? Station = null,
    double? Latitude = null,
    double? Longitude = null,
    Appliance? Appliance = null,
    double? RatedKw = null,
    double? MaxDropK = null,
    double? MaxBlockMinutes = null,
    MeterCovers? MeterCovers = null,
    string? LockHours = null)
{
    public Home ApplyTo(Home home)
    {
        static double? Within(string name, double? value, double least, double most) =>
            value < least || value > most
                ? throw new InputException($"{name} is {value}. Give {least} to {most}, or leave it out.") : value;
        return home with
        {
            Groups = [.. (Groups ?? []).Where(group => !string.IsNullOrWhiteSpace(group))],
            Station = Station,
            Latitude = Within("latitude", Latitude, -90, 90),
            Longitude = Within("longitude", Longitude, -180, 180),
            Appliance = Appliance,
            MeterCovers = MeterCovers,
            LockHours = LockHours is null ? null : LockPeriod.Parse(LockHours) switch
            {
                null => throw new InputException(
                    "lockHours is not a list of periods. Give 08:00-10:00;Mon-Fri 19:00-21:00, or none."),
                var periods when LockPeriod.Overlap(periods) =>
                    throw new InputException("lockHours has periods that overlap or meet. Give each lock as one period."),
                var periods => periods,
            },
            RatedKw = Within("ratedKw", RatedKw, 0.01, 1000),
            MaxDropK = Within("maxDropK", MaxDropK, 0, 20),
            MaxBlock = Within("maxBlockMinutes", MaxBlockMinutes, 0, 1440) is { } minutes ? Duration.FromMinutes(minutes) : null,
        };
    }
}

internal sealed record DeviceLink(string DeviceProtocol, string DeviceAddress, bool AcceptsNoTimer = false)
{
    public Home ApplyTo(Home home) =>
        home with { DeviceProtocol = DeviceProtocol, DeviceAddress = DeviceAddress, AcceptsNoTimer = AcceptsNoTimer };
}

/// <param name="Status">Null until the home has been identified, and in the answer to a change.</param>
/// <param name="DayOffUntil">The end of the day on which the household last said "not today".</param>
/// <param name="Timer">Whether the device has been seen to end a block by itself.</param>
/// <param name="DeviceProblem">Why the device gets no command until it is mended; null if nothing is wrong with it.</param>
internal sealed record HomeView(
    string Home,
    HomeStatus? Status,
    string? Reason,
    EstimateView? RunningKw,
    HomeDetails Details,
    Preferences Preferences,
    bool OptedOut,
    DateTimeOffset? DayOffUntil,
    DateTimeOffset? EnrolledFrom,
    DateTimeOffset? EnrolledUntil,
    string? DeviceProtocol,
    string? DeviceAddress,
    bool AcceptsNoTimer,
    TimerProof Timer,
    string? DeviceProblem)
{
    /// <param name="sharing">The other homes that name its device, if the caller may know them.</param>
    public static HomeView Of(Home home, HomeModel? model, IReadOnlyList<string>? sharing = null) => new(
        home.Id,
        model?.Status,
        model?.Reason,
        model?.RunningKw?.View(),
        new(home.Groups, home.Station, home.Latitude, home.Longitude, home.Appliance, home.RatedKw, home.MaxDropK,
            home.MaxBlock?.TotalMinutes),
        new(home.Flexibility?.Factor, [.. home.QuietHours.Select(QuietPeriod.Of)]),
        home.OptedOut,
        home.DayOff?.End.View(),
        home.EnrolledFrom?.View(),
        home.EnrolledUntil?.View(),
        home.DeviceProtocol,
        home.DeviceAddress,
        home.AcceptsNoTimer,
        home.Timer,
        DeviceFaults.Of(home, sharing));
}
