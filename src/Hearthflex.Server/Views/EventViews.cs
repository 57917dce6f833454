using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Server.Views;

/// <param name="Start">ISO 8601, with an offset.</param>
/// <param name="Flexibility">low, medium, high or a number.</param>
internal sealed record EventQuery(
    string Start, double DurationMinutes, double? TemperatureC, string? Flexibility, double? SuccessRate, double? DelayMinutes,
    string? Model, string? Group)
{
    public ForecastRequest Parse(Obedience usual)
    {
        var start = Wire.Time(Start, "start");
        return new ForecastRequest(new Interval(start, start + Wire.Minutes(DurationMinutes, "durationMinutes")))
        {
            Model = Wire.Choice<ForecastModel>(Model, "model") ?? ForecastModel.Auto,
            Flexibility = Flexibility is null ? null : Homes.Flexibility.Parse(Flexibility),
            Obedience = new Obedience(
                SuccessRate ?? usual.SuccessRate, DelayMinutes is { } minutes
                    ? Wire.Minutes(minutes, "delayMinutes")
                    : usual.Delay),
        };
    }
}

/// <summary>What to plan. A plan that may be sent always keeps each household's own flexibility.</summary>
internal sealed record PlanBody(
    string Start,
    double DurationMinutes,
    double? TargetKw = null,
    double? MaxReboundKw = null,
    double Confidence = 0.9,
    Release Release = Release.Shaped,
    double ControlShare = 0.1,
    int Seed = 0,
    double? TemperatureC = null,
    string? Group = null,
    IReadOnlyList<string>? Homes = null,
    string? Id = null,
    bool IgnoreDevices = false,
    bool Force = false)
{
    public PlanEvent Parse(Obedience usual) =>
        new(new PlanRequest(new EventQuery(Start, DurationMinutes, null, null, null, null, null, null).Parse(usual))
        {
            TargetKw = TargetKw,
            MaxReboundKw = MaxReboundKw,
            Confidence = Confidence,
            Release = Release,
            ControlShare = ControlShare,
            Seed = Seed,
        })
        {
            TemperatureC = TemperatureC,
            Group = Group,
            Homes = Homes,
            Id = Id,
            IgnoresDevices = IgnoreDevices,
            IsForced = Force,
        };
}

internal sealed record PointView(DateTimeOffset Time, EstimateView ChangeKw);

internal sealed record ForecastView(
    EstimateView ReductionKw, EstimateView ReboundPeakKw, EstimateView ReboundKwh, double? TemperatureC, int Homes,
    IReadOnlyList<string> Warnings, IReadOnlyList<PointView> Curve)
{
    public static ForecastView Of(Forecast forecast, IReadOnlyList<Problem> warnings) => new(
        forecast.ReductionKw.View(),
        forecast.ReboundPeakKw.View(),
        forecast.ReboundKwh.View(),
        forecast.TemperatureC.View(),
        forecast.Homes.Included,
        ApiWording.Instance.Say(warnings),
        [.. forecast.Curve.Select(point => new PointView(point.Time.View(), point.ChangeKw.View()))]);
}

internal sealed record VerificationView(int? Revision, string Baseline, EstimateView BaselineKw, EstimateView ReductionKw,
    EstimateView? ReboundPeakKw, IReadOnlyList<string> Warnings)
{
    public static VerificationView Of(VerifiedEvent verified)
    {
        var result = verified.Result;
        var reboundPeakKw = result.Recovery.Duration > Duration.Zero ? result.ReboundPeakKw.View() : null;
        return new(
            verified.Revision, $"{result.Baseline}", result.BaselineKw.View(), result.ReductionKw.View(), reboundPeakKw,
            result.Warnings);
    }
}

/// <param name="State">Null until the event is approved.</param>
internal sealed record OrderView(
    string Event, int Number, string Home, CommandAction Action, DateTimeOffset From, DateTimeOffset Until, double? ChangeK,
    double? PowerKw,
    OrderState? State, DateTimeOffset? ConfirmedAt, DateTimeOffset? EndedAt, string? Note, bool IsSpare,
    OrderReason? Reason)
{
    public static OrderView Of(Order order) => new(
        order.Event, order.Number, order.Command.Home, order.Command.Action, order.Command.From.View(),
        order.Command.Until.View(),
        order.Command.ChangeK, order.Command.PowerKw,
        order.State, order.ConfirmedAt?.View(), order.EndedAt?.View(), order.Note, order.IsSpare, order.Reason);
}

internal sealed record EventSummary(
    string Event, EventStatus Status, Stage Stage, bool Approved, Direction Direction, DateTimeOffset Start, DateTimeOffset End,
    Origin Origin);

/// <param name="Orders">How many of its commands are in each state.</param>
internal sealed record EventView(
    string Event,
    EventStatus Status,
    Stage Stage,
    bool Approved,
    Direction Direction,
    DateTimeOffset Start,
    DateTimeOffset End,
    int Homes,
    int? UnreachableHomes,
    double? PromisedKw,
    double? PromisedReboundKw,
    IReadOnlyDictionary<OrderState, int> Orders,
    ForecastView? Forecast,
    VerificationView? Verification,
    Origin Origin)
{
    public static EventView Of(
        EventDetails details, Stage stage, IReadOnlyList<Order> orders, VerifiedEvent? verified,
        IEnumerable<Problem> warnings) => new(
        details.Event.Id,
        details.Event.Status,
        stage,
        orders.Count > 0,
        details.Event.Direction,
        details.Event.Window.Start.View(),
        details.Event.Window.End.View(),
        details.TreatedHomes,
        details.Plan?.UnreachableHomes,
        details.Plan?.PromisedKw.View(),
        details.Plan?.PromisedReboundKw.View(),
        orders.CountBy(order => order.State).ToDictionary(),
        details.Plan is { } plan ? ForecastView.Of(plan.Forecast, [.. plan.Warnings, .. warnings]) : null,
        verified is null ? null : VerificationView.Of(verified),
        details.Origin);
}
