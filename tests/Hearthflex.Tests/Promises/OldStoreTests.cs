using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Tests.Promises;

/// <summary>A store of any release opens, and gives back all that it was given.</summary>
public sealed class OldStoreTests : IDisposable
{
    private static readonly Instant Monday = Instant.FromUtc(2025, 1, 6, 0, 0);

    private readonly Tour _tour = new();

    public static TheoryData<string> Fixtures => [.. Names()];

    public void Dispose() => _tour.Dispose();

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Commands_SayWhatTheWritingVersionSaid(string fixture)
    {
        var said = Unpack(fixture);
        foreach (var (command, json) in _tour.ReadStore())
        {
            AssertHolds(said.GetProperty(command), json, command);
        }

        Assert.True(_tour.Run("store check").GetProperty("sound").GetBoolean());
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void ModelsLessonsAndKeys_AreThoseThatWereMade(string fixture)
    {
        var said = Unpack(fixture);
        using var store = Store.Open(_tour.StorePath);
        void SameHomes(string command, object read) => AssertHolds(said.GetProperty(command).GetProperty("homes"), Json(read), command);
        foreach (var (method, option) in new[] { (IdentificationMethod.Auto, ""), (IdentificationMethod.Paper, " --method paper") })
        {
            var models = store.Models.All(method).Values.Select(one => one.Model).OrderBy(model => model.Home).ToList();
            Assert.All(models, model => Assert.Equal(method, model.Method));
            SameHomes($"identify{option}", models.Select(IdentifiedOutput.Json));

            var fits = store.ThermalModels.All(method).Values.Select(one => one.Fit).OrderBy(fit => fit.Home);
            SameHomes($"thermal fit{option}", fits.Select(ThermalOutput.Json));
        }

        AssertHolds(said.GetProperty("learn"), Json(CalibrationOutput.Json(StoredCalibration.Of(store)!)), "learn");
        var key = store.Keys.Authenticate(said.GetProperty("keys create anna --role operator").GetProperty("key").GetString()!);
        Assert.Equal(("anna", Role.Operator), (key?.Name, key?.Role));
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Rows_AreThoseThatWereGiven(string fixture)
    {
        Unpack(fixture);
        using var store = Store.Open(_tour.StorePath);
        Assert.Equal("Europe/Zurich", store.Settings.Zone?.Id);
        var home = store.Homes.Find("manor")!;
        Assert.Equal(["feeder-7", "north"], home.Groups);
        Assert.Equal((Appliance.HeatPump, 2.5, 6.0, 1.5), (home.Appliance, home.RatedKw, home.Flexibility?.Factor, home.MaxDropK));
        Assert.Equal((Duration.FromMinutes(90), true, "manor-relay"), (home.MaxBlock, home.OptedOut, home.DeviceAddress));
        Assert.Equal([1f, 2f, 0.5f], store.Readings.Recorded("manor").Select(reading => reading.Kw));
        Assert.Equal(
            [new(Monday, -3.5f), new(Monday + Duration.FromDays(1), 2, Issued: Monday + Duration.FromHours(12))],
            store.Weather.Read("garden").Samples);
        Assert.Equal(new MarketPrice(Monday, Duration.FromMinutes(15), 80.5, 120, -15), store.Prices.All()[0]);
        Assert.Equal(EventStatus.Planned, store.Events.Find("trial-20")?.Status);
        Assert.Equal(EventStatus.Imported, store.Events.Find("past")?.Status);
        Assert.Equal(EventStatus.Cancelled, store.Events.Find("dropped")?.Status);
        var offer = Assert.Single(store.Events.Headings(), heading => heading.Origin == Origin.Offer);
        Assert.Equal(2, Hearthflex.Workflows.Offering.Activation.Find(store, offer.Id)!.Buildings.Count);
        Assert.Equal(Origin.Import, store.Events.OriginOf("past"));
        Assert.Equal((null, null), (store.Settings.Get("lessons"), store.Settings.Get($"activation:{offer.Id}")));
        ServerRows.Check(store);
        var migrations = int.Parse(fixture["schema-".Length..], CultureInfo.InvariantCulture);
        if (migrations >= LaterRows.Migrations)
        {
            LaterRows.Check(store);
        }

        Assert.Equal(migrations >= 11 ? [StoreFixture.ErasedHome] : [], store.Erased.Among(["manor", StoreFixture.ErasedHome]));
    }

    [Fact]
    public void NewestFixture_HasARowInEveryTable()
    {
        Unpack(Names().Last());
        var tables = _tour.Run("store check").GetProperty("rows").EnumerateObject().ToList();
        Assert.NotEmpty(tables);
        Assert.All(tables, table => Assert.True(
            table.Value.GetInt64() > 0, $"No fixture has a row in {table.Name}. Give it one, and add a {nameof(StoreFixture)}."));
    }

    private static IEnumerable<string> Names() =>
        Directory.GetFiles(StoreFixture.Folder, "*.zip").Select(file => Path.GetFileNameWithoutExtension(file)).Order();

    private static JsonElement Json(object value) => JsonElement.Parse(JsonOutput.Serialize(value));

    /// <summary>Keys may have been added since, and a number may be rounded the other way.</summary>
    private static void AssertHolds(JsonElement then, JsonElement now, string path)
    {
        Assert.True(then.ValueKind == now.ValueKind, $"{path} was {then}, and is {now}.");
        switch (then.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var key in then.EnumerateObject())
                {
                    Assert.True(now.TryGetProperty(key.Name, out var value), $"{path}.{key.Name} is gone.");
                    AssertHolds(key.Value, value, $"{path}.{key.Name}");
                }

                break;
            case JsonValueKind.Array:
                Assert.True(then.GetArrayLength() == now.GetArrayLength(), $"{path} was {then}, and is {now}.");
                for (var i = 0; i < then.GetArrayLength(); i++)
                {
                    AssertHolds(then[i], now[i], $"{path}[{i}]");
                }

                break;
            case JsonValueKind.Number:
                Assert.True(Math.Abs(then.GetDouble() - now.GetDouble()) < 1.5e-4, $"{path} was {then}, and is {now}.");
                break;
            default:
                Assert.True(JsonElement.DeepEquals(then, now), $"{path} was {then}, and is {now}.");
                break;
        }
    }

    /// <returns>What the version that wrote it said, by command.</returns>
    private JsonElement Unpack(string fixture)
    {
        ZipFile.ExtractToDirectory(Path.Combine(StoreFixture.Folder, $"{fixture}.zip"), _tour.Files.PathOf(""));
        return JsonElement.Parse(File.ReadAllText(_tour.Files.PathOf(StoreFixture.SaidFile)));
    }
}
