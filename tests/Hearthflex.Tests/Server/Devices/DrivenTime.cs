using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Devices;

/// <summary>A server's time, which stands still until the test moves it, so that the machine's speed decides nothing.</summary>
internal sealed class DrivenTime
{
    private static readonly Duration Minute = Duration.FromMinutes(1);

    private readonly ConcurrentQueue<Action> _afterTick = [];
    private readonly Store _store;
    private readonly Instant _start;
    private long _seconds;

    public DrivenTime(Store store, Instant start)
    {
        (_store, _start) = (store, start);
        Clock = new ServerClock(start, speed: 100) { Elapsed = () => Duration.FromSeconds(Interlocked.Read(ref _seconds)) };
    }

    public ServerClock Clock { get; }

    public Instant Now => Clock.GetCurrentInstant();

    public void AddDevicesTo(IServiceCollection services, Broker broker)
    {
        MqttDevices.AddTo(services, broker);
        services.AddSingleton<IDevices>(provider => new Ticking(provider.GetRequiredService<MqttDevices>(), _afterTick));
    }

    /// <summary>A minute at a time while there are orders, each when the relays have heard all that was due.</summary>
    /// <param name="silent">The homes whose relays never answer.</param>
    public async Task RunTo(Instant end, SimulatedDevices relays, IReadOnlySet<string> silent)
    {
        while (Now < end)
        {
            var isIdle = _store.Orders.Due(end).Count == 0 && !_store.Orders.Sent(Now).Exists(order => order.IsRunning);
            var next = isIdle ? end : Instant.Min(end, Now + Minute);
            await AfterTick(() => Interlocked.Exchange(ref _seconds, (long)(next - _start).TotalSeconds));
            await AfterTick(() => { });
            await Soon.Until(() => _store.Orders.Due(Now).Count == 0
                && _store.Orders.Sent(Now).TrueForAll(order => silent.Contains(order.Command.Home) || IsObeyed(order, relays)));
        }
    }

    private bool IsObeyed(Order order, SimulatedDevices relays)
    {
        var renewedUntil = Instant.Min(Now + Dispatcher.Lease - Dispatcher.Renewal, order.Command.Until) - Minute;
        return !order.IsRunning || (order.State == OrderState.Active
            && relays.Held().Exists(held => held.Home == order.Command.Home && held.Until >= renewedUntil));
    }

    // A jump within a tick would look to the dispatcher as if the clock had been set.
    private Task AfterTick(Action work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _afterTick.Enqueue(() =>
        {
            work();
            done.SetResult();
        });
        return done.Task.WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
    }

    /// <summary>Every tick of the dispatcher ends by sending, if only nothing.</summary>
    private sealed class Ticking(IDevices devices, ConcurrentQueue<Action> afterTick) : IDevices
    {
        public bool IsConnected => devices.IsConnected;

        public int Connections => devices.Connections;

        public OrderReason? Refusal(Home home, Command command) => devices.Refusal(home, command);

        public IReadOnlyList<DeviceReport> TakeReports() => devices.TakeReports();

        public void Send(IReadOnlyList<DeviceMessage> messages)
        {
            devices.Send(messages);
            if (afterTick.TryDequeue(out var work))
            {
                work();
            }
        }
    }
}
