using Hearthflex.Formats;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Storage;
using Hearthflex.Tests.Cli;
using Hearthflex.Validation.Dispatch;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Tests.Comfort;

/// <summary>
/// Homes of every kind with any contracts, and a day of events of every origin. What their devices are then told is checked
/// against each limit's plain definition.
/// </summary>
public sealed class ContractTests : IClock, IDisposable
{
    private static readonly Instant Morning = Instant.FromUtc(2025, 1, 20, 6, 0);
    private static readonly Duration Minute = Duration.FromMinutes(1);

    private readonly CommandRunner _cli = new();
    private Instant _now = Morning - Duration.FromHours(1);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public Instant GetCurrentInstant() => _now;

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void NoEvent_OfAnyOrigin_BreaksAContract(int seed)
    {
        var random = new Random(seed);
        _cli.Text(
            $"simulate portfolio --homes 12 --shares thermostat=0.5 --days 14 --seed {seed} --zone UTC --out @sim --import");
        _cli.Text("identify");
        _cli.Text("thermal fit");
        _cli.Text($"simulate buildings --homes 3 --seed {seed} --out @houses.json");
        using var store = Store.Open(_cli.Files.PathOf("store.db"));
        store.Homes.Ensure(BuildingsFile.Read(_cli.Files.PathOf("houses.json")).Select(building => building.Id));
        store.Homes.Save([.. store.Homes.All().Select(home => WithAnyContract(home, random))]);

        for (var i = 0; i < 15; i++)
        {
            Propose(store, kind: i % 5, Morning + 15 * Minute * random.Next(56), 15 * random.Next(1, 9), random);
        }

        var events = StoredEvents.List(store);
        Assert.Equal(
            [Origin.Plan, Origin.Setpoint, Origin.Offer, Origin.OpenAdr], events.Select(each => each.Origin).ToHashSet());
        events.ToList().ForEach(each => Approval.Approve(store, each.Event.Id, _now));
        var told = Dispatch(store);

        // The dispatcher asks the same contract, and so finds nothing to refuse.
        Assert.Equal([], events.SelectMany(each => store.Orders.Of(each.Event.Id)).Select(order => order.Note).OfType<string>());
        Assert.Equal(events.SelectMany(each => each.Event.Commands).ToHashSet(), told);
        foreach (var home in store.Homes.All())
        {
            AssertKept(home, [.. told.Where(command => command.Home == home.Id).OrderBy(command => command.From)]);
        }
    }

    private static Home WithAnyContract(Home home, Random random)
    {
        bool Some() => random.Next(3) == 0;
        var quietFrom = new LocalTime(random.Next(24), 0);
        return home with
        {
            Flexibility = Some() ? new Flexibility(2 + random.Next(5)) : null,
            MaxDropK = Some() ? 0.5 + 2 * random.NextDouble() : null,
            MaxBlock = Some() ? Minute * random.Next(15, 100) : null,
            QuietHours = Some() ? [new(quietFrom, quietFrom.PlusHours(3))] : [],
            OptedOut = Some() && Some(),
            DeviceProtocol = Device.Native,
            DeviceAddress = home.Id,
        };
    }

    private static void AssertKept(Home home, List<Command> commands)
    {
        var allowedK = Math.Min(home.MaxDropK ?? 99, (home.Flexibility?.Factor ?? 4) / 2);
        var offMinutes = 0.0;
        foreach (var (i, command) in commands.Index())
        {
            Assert.False(home.OptedOut);
            Assert.InRange(Math.Abs(command.ChangeK ?? command.DriftK ?? 0), 0, allowedK + 1e-3);
            for (var time = command.From; time < command.Until; time += Minute)
            {
                Assert.DoesNotContain(home.QuietHours, quiet => (time.InUtc().Hour - quiet.From.Hour + 24) % 24 < 3);
            }

            var length = command.Until - command.From;
            var follows = i > 0 && commands[i - 1].Until == command.From;
            offMinutes = command.PowerKw > 0 ? 0 : length.TotalMinutes + (follows ? offMinutes : 0);
            Assert.InRange(offMinutes, 0, home.MaxBlock?.TotalMinutes ?? 120);
            Assert.True(i == 0 || commands[i - 1].Until <= command.From);
        }

        var pauses = commands.FindAll(command => command.Action != CommandAction.Power);
        Assert.InRange(pauses.Count, 0, 3);
        Assert.InRange(pauses.Sum(pause => (pause.Until - pause.From).TotalHours), 0, 6);
        Assert.All(pauses.Zip(pauses.Skip(1)), pair =>
            Assert.True(pair.Second.From - pair.First.Until >= pair.First.Until - pair.First.From));
    }

    private void Propose(Store store, int kind, Instant start, int minutes, Random random)
    {
        if (kind == 0)
        {
            var vtnEvent = new VtnEvent($"{start}", "p", _now.ToDateTimeOffset(), _now.ToDateTimeOffset());
            var signal =
                new Signal(vtnEvent, new VtnProgram("p"), new(start, start + Minute * minutes), SignalKind.ReductionKw, 0.3);
            var refusal = Record.Exception(() => new SignalPlanner(store, vtnEvent.Id).Plan(signal, _now, Cancellation));
            Assert.True(refusal is null or CannotMeetException, $"{refusal}");
            return;
        }

        var window = $"--start {start} --duration {minutes}m";
        var offer = $"--date 2025-01-20 --temperature 2 --tariff flat --activate {start.InUtc().TimeOfDay:HH:mm} --direction "
            + (random.Next(2) == 0 ? "increase" : "decrease");
        var (code, _, error) = _cli.Run(kind switch
        {
            1 => $"thermal shed {window} --setpoint-change {1 + random.Next(2)}K --activate",
            2 => $"offers --buildings @houses.json {offer}",
            3 => $"plan {window} --confidence 0.5 --control-share 0",
            _ => $"offers {offer}",
        });
        Assert.True(code is 0 or 3, error);
    }

    private HashSet<Command> Dispatch(Store store)
    {
        var told = new HashSet<Command?>();
        var network = new SimulatedNetwork(() => _now) { Sending = message => told.Add(message.Command) };
        store.Homes.All().ToList().ForEach(home => network.Add(SimulatedRelay.Of(home)));
        var dispatcher = new Dispatcher(store, network, this, () => _now - Morning);
        for (var end = Morning + Duration.FromHours(23); _now < end; _now += Duration.FromSeconds(30))
        {
            dispatcher.Tick();
        }

        return [.. told.OfType<Command>()];
    }
}
