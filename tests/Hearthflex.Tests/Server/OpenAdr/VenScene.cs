using System.Text.Json.Nodes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Simulating;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hearthflex.Tests.Server.OpenAdr;

/// <summary>Simulated homes, a stand-in VTN and a VEN between them, five hours before <see cref="Start"/>.</summary>
internal sealed class VenScene : IClock, IDisposable
{
    private static readonly Scenario Scenario = new() { Homes = 30, Seed = 1 };
    private static readonly Lazy<byte[]> Identified = new(Simulate);

    private readonly Scratch _files = new();
    private Ven? _ven;

    public VenScene() => Store = Store.Open(_files.Write(Identified.Value));

    public static Instant Start { get; } = Scenario.Midnight(Scenario.Days) + Duration.FromHours(17);

    public Store Store { get; }

    public StandInVtn Vtn { get; } = new();

    public Instant Now { get; set; } = Start - Duration.FromHours(5);

    public VtnProgram Program { get; set; } = new("p") { AutoApprove = true, PositiveMeans = Direction.Decrease };

    public VenOptions Options =>
        new() { Url = Vtn.Url, ClientId = "ven", ClientSecret = StandInVtn.Secret, Programs = [Program] };

    public List<EventDetails> Plans => [.. StoredEvents.List(Store).Where(plan => plan.Event.Status == EventStatus.Planned)];

    public string Audit => string.Join('\n', Store.Audit.After(0, 1000).Select(entry => $"{entry.What}: {entry.Outcome}"));

    public static Interval Minutes(int from, int until) =>
        new(Start + Duration.FromMinutes(from), Start + Duration.FromMinutes(until));

    /// <summary>Adds an event with one interval for each value.</summary>
    public JsonNode Add(string id, string type, double[] values, int from = 0, int minutes = 30)
    {
        var intervals = values.Select((value, i) => $$"""{"id":{{i}},"payloads":[{"type":"{{type}}","values":[{{value}}]}]}""");
        Vtn.Events.Add(JsonNode.Parse($$"""
            {"id":"{{id}}","objectType":"EVENT","programID":"p","createdDateTime":"{{Now}}","modificationDateTime":"{{Now}}",
             "payloadDescriptors":[{"payloadType":"{{type}}","units":"KW"}],
             "intervalPeriod":{"start":"{{Start + Duration.FromMinutes(from)}}","duration":"PT{{minutes}}M"},
             "intervals":[{{string.Join(',', intervals)}}]}
            """)!);
        return Vtn.Events[^1];
    }

    public Task Poll() =>
        (_ven ??= new Ven(Store, Options, this, NullLogger.Instance)).Poll(TestContext.Current.CancellationToken);

    public void Restart()
    {
        _ven?.Dispose();
        _ven = null;
    }

    public Instant GetCurrentInstant() => Now;

    public void Dispose()
    {
        Restart();
        Store.Dispose();
        _files.Dispose();
        Vtn.Dispose();
    }

    private static byte[] Simulate()
    {
        using var files = new Scratch();
        using (var store = Store.OpenOrCreate(files.PathOf("store.db")))
        {
            SimulatePortfolio.Run(Scenario, files.PathOf("homes"), store);
            Identify.Run(store, IdentificationMethod.Auto);
        }

        return File.ReadAllBytes(files.PathOf("store.db"));
    }
}
