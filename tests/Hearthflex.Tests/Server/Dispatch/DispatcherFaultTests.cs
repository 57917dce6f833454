using CsCheck;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>
/// The rig checks each command as it is sent and as it arrives. These tests add that no approved order is lost.
/// </summary>
public sealed class DispatcherFaultTests
{
    [Theory]
    [InlineData("kill")]
    [InlineData("broker")]
    [InlineData("messages")]
    [InlineData("clock")]
    [InlineData("disk")]
    [InlineData("kill broker messages disk")]
    [InlineData("kill broker messages clock")]
    public void Faults_NeitherHoldARelayTooLongNorLoseAnOrder(string faults) =>
        Gen.Int.Seeded().Sample(seed => Play(faults.Split(' '), new Random(seed)), iter: 5, threads: 1);

    private static void Play(string[] faults, Random random)
    {
        Home[] homes = [.. Enumerable.Range(0, 8)
            .Select(i => Relays.Home($"h{i}") with { MaxBlock = i == 0 ? null : Duration.FromMinutes(random.Next(15, 60)) })];
        using var rig = new DispatchRig([.. homes, Relays.Home("last")]);
        var counts = new Dictionary<string, int> { ["last"] = 1 };
        foreach (var from in (int[])[0, random.Next(5, 30), random.Next(30, 60), random.Next(60, 90)])
        {
            string[] chosen = [.. homes.Select(home => home.Id).Where(id => id == "h1" || random.Next(2) == 0)];
            rig.Approve($"e{from}", from, from + random.Next(15, 60), chosen);
            counts[$"e{from}"] = chosen.Length;
        }

        rig.Approve("last", 600, 615, "last");
        Duration[] Unreliable() =>
            [.. Enumerable.Range(0, random.Next(4)).Select(_ => DeviceMessage.Expiry * Math.Min(1, 1.3 * random.NextDouble()))];
        rig.Relays.Delays = faults.Contains("messages") ? Unreliable : rig.Relays.Delays;
        bool Strikes(string fault, int oneIn) => faults.Contains(fault) && random.Next(oneIn) == 0;
        for (rig.Tick(); rig.Elapsed < Duration.FromMinutes(110);)
        {
            rig.Relays.IsConnected ^= Strikes("broker", 60);
            rig.Disk.IsFull ^= Strikes("disk", 60);
            if (rig.Dispatcher is not null && Strikes("clock", 150))
            {
                rig.ClockError = Duration.FromMinutes(2 * random.Next(-30, 30));
            }

            // Half of the kills come between the journal and the wire.
            var (isKilled, wasConnected) = (Strikes("kill", 40), rig.Relays.IsConnected);
            rig.Relays.IsConnected &= !isKilled || random.Next(2) == 0;
            rig.Tick();
            (rig.Relays.IsConnected, rig.Dispatcher) = (wasConnected, isKilled ? null : rig.Dispatcher);
            if (rig.Dispatcher is null && random.Next(20) == 0)
            {
                rig.Restart();
                rig.Tick();
            }
        }

        (rig.Relays.IsConnected, rig.Relays.Delays, rig.Disk.IsFull) = (true, () => [Duration.Zero], false);
        rig.Tick();
        (rig.Elapsed, rig.ClockError) = (Duration.FromMinutes(599), Duration.Zero);
        Assert.All(homes, home => Assert.False(rig.Relays.IsBlocked(home.Id)));
        rig.Restart();
        rig.RunTo(616);

        Assert.Contains(rig.Sent, message => message is { Command.Home: "h1" });
        Assert.Equal((OrderState.Done, null), rig.Outcome("last"));
        foreach (var (id, count) in counts)
        {
            var orders = rig.Store.Orders.Of(id);
            Assert.Equal(count, orders.Count);
            Assert.All(orders, order => Assert.True(
                order is { Holds: null } and ({ State: OrderState.Done, ConfirmedAt: not null }
                    or { State: OrderState.Done or OrderState.Failed or OrderState.Skipped, Note: not null }), $"{order}"));
        }
    }
}
