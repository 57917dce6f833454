using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Thermal;

/// <summary>Stores one setpoint change as an event, for every home with a thermal model that may take it.</summary>
internal sealed record SetpointEvent(ShedRequest Request)
{
    /// <summary>As in a plan.</summary>
    private const double Confidence = 0.9;

    /// <inheritdoc cref="PlanEvent.TemperatureC"/>
    public double? TemperatureC { get; init; }

    public IdentificationMethod Method { get; init; }

    public string? Group { get; init; }

    public IReadOnlyCollection<string>? Homes { get; init; }

    /// <inheritdoc cref="Proposal.Id"/>
    public string? Id { get; init; }

    /// <inheritdoc cref="PlanEvent.IgnoresDevices"/>
    public bool IgnoresDevices { get; init; }

    /// <inheritdoc cref="PlanEvent.IsForced"/>
    public bool IsForced { get; init; }

    public EventDetails Run(Store store, CancellationToken cancellation = default)
    {
        Request.Check();
        if (Request.PrepareK > 0)
        {
            throw new InputException(
                "Pre-heating and pre-cooling can be forecast, but not yet sent. Make the event without them.");
        }

        var fitted = new FittedHomes(store, Method, Group, Homes);
        var homes = fitted.During(Request.Window, TemperatureC);
        return Proposal.Submit(store, () => Propose(store, homes, fitted.Warnings), cancellation);
    }

    private Proposal Propose(Store store, IReadOnlyList<ThermalHome> homes, IEnumerable<Problem> warnings)
    {
        var admission = new Admission(store, IgnoresDevices);
        var silent = StoredCalibration.Of(store)?.NonRespondingHomes.ToHashSet() ?? [];
        string? Refusal(ThermalHome home) => admission.Refusal([CommandFor(home)])
            ?? (Request.ChangeK > ComfortContract.DriftK(home.Home) ? OrderReason.DriftTooFar.Words() : null)
            ?? (silent.Contains(home.Home.Id) ? "The home has never responded." : null)
            ?? (admission.IsFree(home.Home.Id, Request.Window) ? null : "The home is unavailable, or in another event.");
        var byRefusal = homes.ToLookup(Refusal);
        var leftOut = byRefusal.Where(same => same.Key is not null)
            .Select(same => $"Homes are left out: {Import.Some([.. same.Select(home => home.Home.Id)])}. {same.Key}").ToList();
        var taking = byRefusal[null].ToList();
        if (taking.Count == 0)
        {
            throw new CannotMeetException(
                $"No home can take this change. {string.Join(' ', leftOut)}")
            { Limit = Admission.Limit };
        }

        var pool = homes.Select(home => home.Home.Id).ToList();
        var forecast = ThermalShed.Run(taking, Request).Forecast;
        var request = new PlanRequest(new ForecastRequest(Request.Window) { Obedience = Request.Obedience })
        {
            Confidence = Confidence,
            Release = Release.Together,
            ControlShare = 0,
            Seed = Request.Seed,
        };
        var promisedKw = Math.Max(0, forecast.ReductionKw.Quantile(1 - Confidence));
        var record = new PlanRecord(
            request, TemperatureC, Group, forecast, promisedKw, forecast.ReboundPeakKw.Quantile(Confidence), [], 0,
            [.. leftOut, .. warnings])
        {
            Homes = Homes,
            UnreachableHomes = admission.Reach(pool, CommandAction.Setpoint).Unreachable,
            IgnoresDevices = IgnoresDevices,
            IsForced = IsForced,
        };
        return new Proposal(Origin.Setpoint, taking.ConvertAll(CommandFor), record) { Pool = pool, Id = Id };
    }

    /// <summary>Warmer where the forecast takes the home to cool, and cooler where to heat.</summary>
    private Command CommandFor(ThermalHome home)
    {
        var window = Request.Window;
        var weather = ShedScene.Sample(home.Climate, window.Start + window.Duration / 2, 1)[ShedScene.WarmUp];
        var cools = ReferenceEquals(ShedScene.SeasonOf(home.Model, weather), home.Model.Cooling);
        return new Command(
            home.Home.Id, CommandAction.Setpoint, window.Start, window.End, cools ? Request.ChangeK : -Request.ChangeK);
    }
}
