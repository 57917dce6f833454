using System.Collections.Concurrent;
using System.Text.Json;
using Hearthflex.Broadcast;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Server.Devices;

/// <summary>Runs the broadcast controller on MQTT topics, one step every five minutes.</summary>
internal sealed class LiveSteering : Loop, IRealBuilding
{
    private const string Topics = "hearthflex/steer/", Setting = "steering";

    private static readonly Duration Step = Duration.FromSeconds(HomeRule.StepSeconds), Fresh = 2 * Step;
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = true };

    private readonly Store _store;
    private readonly string? _group;
    private readonly INodes _nodes;
    private readonly ServerClock _clock;
    private readonly ILogger _logger;
    private readonly MqttLink _link;
    private readonly BuildingObserver _observer;
    private readonly ConcurrentQueue<Total> _totals = [];
    private volatile Heard<Wish>? _wish;
    private volatile Heard<Building>? _building;
    private volatile bool _isHalted;
    private bool _hasLed;
    private long _recordedStep;
    private Saved? _saved;
    private SteeringLog? _log;

    public LiveSteering(
        Broker broker, Store store, INodes nodes, Notifications notifications, ServerClock clock, ILogger<LiveSteering> logger,
        ServerMetrics metrics, ServerOptions options)
        : base(clock, logger, metrics)
    {
        _store = store;
        _group = options.SteeredGroup;
        _clock = clock;
        _logger = logger;
        _observer = new BuildingObserver(this);
        _link = new MqttLink(broker, [$"{Topics}wanted", $"{Topics}substation", $"{Topics}building"], Hear, logger);
        _nodes = nodes;

        // No more signals are sent until the server is started again.
        notifications.Stopped += stop => _isHalted |= stop.Kind == StopKind.ReleaseAll;
    }

    protected override Duration Pause => Duration.FromSeconds(5);

    public BuildingMeasurement? Measure(double offsetK) =>
        Latest(_building) is { } building ? new(building.IndoorC, building.OutdoorC, building.PowerKw) : null;

    public override Task StartAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(_link.StartAsync(cancellationToken), base.StartAsync(cancellationToken));

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await Task.WhenAll(_link.StopAsync(cancellationToken), base.StopAsync(cancellationToken));
        if (_hasLed && _group is not null)
        {
            RecordPeriods(long.MaxValue);
            SteeredGroup.Set(_store, null);
        }
    }

    public override void Dispose()
    {
        _link.Dispose();
        base.Dispose();
    }

    protected override async Task Round(CancellationToken cancellation)
    {
        if (!_nodes.Leads)
        {
            _hasLed = false;
            _totals.Clear();
            return;
        }

        if (!_hasLed)
        {
            _saved = _store.Settings.Get(Setting) is { } json ? JsonSerializer.Deserialize<Saved>(json) : null;
            _log = SteeringLog.Read(_store);
            _hasLed = true;
        }

        var now = _clock.GetCurrentInstant();
        var step = now.ToUnixTimeSeconds() / HomeRule.StepSeconds;
        if (step != _recordedStep)
        {
            SteeredGroup.Set(_store, _group);
            RecordPeriods(step);
        }

        var wish = Latest(_wish);
        if (_isHalted || !_link.IsConnected || wish is null)
        {
            Note(_isHalted ? SteeringState.Halted : _link.IsConnected ? SteeringState.NoWish : SteeringState.NoBroker);
            return;
        }

        if (step == _saved?.Step)
        {
            Note(SteeringState.Steering);
            return;
        }

        // The fits need an unbroken log. After a gap only the homes' history of the signal still holds.
        var state = _saved?.Step == step - 1
            ? _saved.State : new(ControllerKind.Auto, new HomeRule()) { Heard = _saved?.State.Heard ?? [] };
        var totals = new List<(int, double)>();
        while (_totals.TryDequeue(out var total))
        {
            totals.Add(
                ((int)Math.Clamp(step - total.Time.ToUnixTimeSeconds() / HomeRule.StepSeconds, 0, int.MaxValue), total.Kw));
        }

        var output = Controller.Step(state, new ControllerInput(wish.WantedKw, wish.OutdoorC, wish.SunKwM2, totals));
        _saved = new Saved(step, state);
        var signal = new
        {
            output.Signal,
            SentAt = now.ToDateTimeUtc(),
            Seconds = Fresh.TotalSeconds,
            output.OffsetK,
            output.PredictedKw,
            DisturbanceK = _observer.DisturbanceK(output.OffsetK),
        };
        await _link.Publish(new($"{Topics}signal", JsonSerializer.Serialize(signal, Json)), Dispatch.DeviceMessage.Expiry);
        _store.Settings.Set(Setting, JsonSerializer.Serialize(_saved));
        _log = (_log ?? new(SteeringState.Steering, []))
            .With(new SteeredStep(step, wish.WantedKw, output.PredictedKw, output.Signal, output.OffsetK), totals);
        _log.Save(_store);
    }

    private void RecordPeriods(long step)
    {
        if (_log is not null && _group is not null)
        {
            SteeredPeriods.Record(_store, _log, step);
        }

        _recordedStep = step;
    }

    private void Note(SteeringState state)
    {
        if (_log?.State != state)
        {
            var log = new SteeringLog(state, _log?.Steps ?? []);
            log.Save(_store);
            _log = log;
        }
    }

    private T? Latest<T>(Heard<T>? heard)
        where T : class => _clock.Uptime() - heard?.At < Fresh ? heard!.Value : null;

    private void Hear(Publication heard)
    {
        T Read<T>() => JsonSerializer.Deserialize<T>(heard.Payload, Json) ?? throw new JsonException("It is null.");
        try
        {
            switch (heard.Topic[Topics.Length..])
            {
                case "wanted":
                    _wish = new(Read<Wish>(), _clock.Uptime());
                    break;
                case "building":
                    _building = new(Read<Building>(), _clock.Uptime());
                    break;
                case "substation":
                    _totals.Enqueue(Read<Total>());
                    if (_totals.Count > Controller.LoggedSteps)
                    {
                        _totals.TryDequeue(out _);
                    }

                    break;
            }
        }
        catch (JsonException fault)
        {
            _logger.Failed($"Reading {heard.Topic}", fault.Message);
        }
    }

    private sealed record Heard<T>(T Value, Duration At);

    private sealed record Wish(double WantedKw, double OutdoorC, double SunKwM2 = 0);

    private sealed record Total(DateTimeOffset Time, double Kw);

    private sealed record Building(double IndoorC, double OutdoorC, double PowerKw);

    private sealed record Saved(long Step, ControllerState State);
}
